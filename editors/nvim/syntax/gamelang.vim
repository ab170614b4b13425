" Colours for Gamelang until the server has traced the program.

if exists("b:current_syntax")
  finish
endif
let b:current_syntax = "gamelang"

syntax match gamelangString _\v\C[.:lW10]_
syntax match gamelangJump _\v\C[~ΛʌvVAa]_
syntax match gamelangFlow _\v\C[><!|cCbeExX]_

highlight default link gamelangString GpxString
highlight default link gamelangJump GpxJump
highlight default link gamelangFlow GpxFlow
