" Colours for Brainfuck until the server has traced the program.

if exists("b:current_syntax")
  finish
endif
let b:current_syntax = "brainfuck"

syntax match brainfuckComment _\v\C[^\-<>+.,[\] ]+_
syntax match brainfuckFlow _\v\C[[\]]_

highlight default link brainfuckComment GpxComment
highlight default link brainfuckFlow GpxFlow
