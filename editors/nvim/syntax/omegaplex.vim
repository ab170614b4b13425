" Colours for Omegaplex until the server has traced the program.

if exists("b:current_syntax")
  finish
endif
let b:current_syntax = "omegaplex"

syntax match omegaplexJump _\v\C[gGB]_
syntax match omegaplexFlow _\v\C[{}/\\;?^Z]_
syntax match omegaplexNumber _\v\C[0-9.,']_
syntax match omegaplexNoop _#_
syntax match omegaplexString _\v\C"%([^"~]|[~].)*"|[~`kK]_

highlight default link omegaplexJump GpxJump
highlight default link omegaplexFlow GpxFlow
highlight default link omegaplexNumber GpxLiteral
highlight default link omegaplexNoop GpxNoop
highlight default link omegaplexString GpxString
