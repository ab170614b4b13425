" Colours for Gammaplex until the server has traced the program.

if exists("b:current_syntax")
  finish
endif
let b:current_syntax = "gammaplex"

syntax match gammaplexNumber _\v\C[0-9.]_
syntax match gammaplexNoop _#_
syntax match gammaplexFlow _\v\C[X@><^v/\\;?E]_
syntax match gammaplexJump _\v\CX[Gg]|G_
syntax match gammaplexString _\v\CX"%([^"]|"[^X])*"X_

highlight default link gammaplexNumber GpxLiteral
highlight default link gammaplexNoop GpxNoop
highlight default link gammaplexFlow GpxFlow
highlight default link gammaplexJump GpxJump
highlight default link gammaplexString GpxString
