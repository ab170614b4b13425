" Colours for Grawlix until the server has traced the program.

if exists("b:current_syntax")
  finish
endif
let b:current_syntax = "grawlix"

syntax match grawlixComment _\v\C[^\-<>+/|.,?=[\]()^:;{}@ ]+_
syntax match grawlixJump _\v\C[{}@]_
syntax match grawlixFlow _\v\C[[\]()^]_

highlight default link grawlixComment GpxComment
highlight default link grawlixJump GpxJump
highlight default link grawlixFlow GpxFlow
