" Colours for Gemooy until the server has traced the program.

if exists("b:current_syntax")
  finish
endif
let b:current_syntax = "gemooy"

syntax match gemooyJump _\v\C[$%]_
syntax match gemooyFlow _\v\C[@#]_

highlight default link gemooyJump GpxJump
highlight default link gemooyFlow GpxFlow
