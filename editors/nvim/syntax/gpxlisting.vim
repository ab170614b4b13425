" Colours for the pseudo-code of :GpxListing.

if exists("b:current_syntax")
  finish
endif
let b:current_syntax = "gpxlisting"

syntax keyword gpxlistingFlow sub if else while loop break continue match case goto return end
syntax keyword gpxlistingFlow unknown unreachable pass and or not
syntax match gpxlistingCall _\v<\h\w*\ze\(_
syntax match gpxlistingNumber _\v<\d+%(\.\d+)?%(e-?\d+)?_
syntax match gpxlistingString _\v"%([^"\\]|\\.)*"|'%([^'\\]|\\.)*'_
syntax match gpxlistingComment _^ *#.*_

highlight default link gpxlistingFlow GpxFlow
highlight default link gpxlistingCall GpxJump
highlight default link gpxlistingNumber GpxLiteral
highlight default link gpxlistingString GpxString
highlight default link gpxlistingComment GpxComment
