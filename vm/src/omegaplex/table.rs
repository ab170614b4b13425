//! The instruction table. A symbol with the prefix `~` is read inside a string.

use super::op::{
    Binary::*,
    Op::{self, *},
    Operand::*,
    Shape,
    Unary::*,
};
use crate::{
    Heading::{East, West},
    Turn::{Backslash, Face, Slash},
    language::instruction_table,
};

instruction_table! {
    INSTRUCTIONS, OPS: Op;

    "0–9" Literal "Digit" "→ n" => Digit(0),
        "Begins a number, or adds a digit to the top value where DecimalNumber says. Spaces, mirrors, `{` and `}` do not end a number.";
    "." Literal "Decimal down" "" => MoveDecimal(-1),
        "Lowers DecimalNumber, down to −2. After a whole part, `..` puts digits at the front of the fraction and `...` at its end.";
    "," Literal "Decimal up" "" => MoveDecimal(1),
        "Raises DecimalNumber, up to 2. At 1 digits go after the top value's whole part, and at 2 before it.";
    "'" Stack "Push 255" "→ 255" => Push(255), "Pushes 255, a colour channel at its brightest.";
    "#" Nothing "Separator" "" => Nothing, "Sets DecimalNumber to 0, so that the next digit begins a new number.";
    " " Nothing "Space" "" => Nothing, "Changes nothing, not even DecimalNumber.";

    "{" Flow "Go east" "" => Turn(Face(East)), "Sends the IP to the right.";
    "}" Flow "Go west" "" => Turn(Face(West)), "Sends the IP to the left.";
    "/" Flow "Mirror" "" => Turn(Slash), "Exchanges east with north, and west with south.";
    "\\" Flow "Mirror" "" => Turn(Backslash), "Exchanges east with south, and west with north.";
    ";" Flow "Skip" "" => Skip, "Passes over the next cell, and ends a number.";
    "?" Flow "If" "condition →" => SkipIfZero, "Executes the next cell only when the condition is not 0.";
    "^" Flow "Skip n" "n →" => SkipMany, "Passes over the next n cells, or none if n is below 1.";
    "Z" Flow "End" "" => Halt, "Halts the program.";

    "g" Jump "Go to" "y x →" => Goto, "Executes the cell x,y next, with the same heading. Coordinates count from 1 and wrap.";
    "G" Jump "Go to and tell" "y x → column row direction" => GotoAndTell,
        "Jumps as `g` does, and pushes this cell's position and the direction: 1 east, 2 south, 3 west, 4 north.";
    "B" Jump "Go to and turn" "direction y x →" => GotoAndTurn,
        "Jumps as `g` does, and takes a new direction: 1 east, 2 south, 3 west, 4 north.";

    "\"" String "Quote" "" => Nothing, "Opens or closes a string. In between, each cell's character is pushed.";
    "~" String "Mirror string" "string → gnirts" => ReverseString,
        "Reverses the string on top. Inside a string it is a prefix instead, after which `/ \\ { } ; #` and space act as commands.";
    "`" String "Duplicate string" "string → string 0 string" => DuplicateString, "Pushes 0, and then a copy of the string on top.";
    "k" String "Numbers to text" "… n → string" => ToText,
        "Pops n numbers and pushes their decimal text as one string, which begins with the first one popped.";
    "K" String "Text to number" "digits → n" => FromText,
        "Pops the characters `0` to `9` that lie on top, and pushes the integer that they spell from the top down.";
    "~~" String "Tilde" "→ 126" => Push(b'~'), "Inside a string, pushes a tilde.";
    "~\"" String "Quotation mark" "→ 34" => Push(b'"'), "Inside a string, pushes a quotation mark.";
    "~2" String "Commands" "" => Nothing,
        "Inside a string, executes the next two cells as commands. `~3` to `~9` do so for that many.";

    "d" Stack "Drop" "a →" => Drop, "Pops a value and forgets it.";
    "D" Stack "Drop n" "… n →" => DropMany, "Pops n values and forgets them.";
    "y" Stack "Duplicate" "a → a a" => Duplicate, "Pushes a copy of the top value.";
    "Y" Stack "Duplicate n" "… n → … …" => DuplicateMany, "Pushes a copy of the top n values, in their order.";
    "[" Stack "Roll up" "a b c times n → c a b" => RollUp,
        "Takes the top value and puts it at the bottom of the top n, so many times.";
    "]" Stack "Roll down" "a b c times n → b c a" => RollDown,
        "Takes the lowest of the top n values and puts it on top, so many times.";

    ">" Memory "Next stack" "" => MovePointer(1), "Makes the next stack the current one. Stack 1 follows stack 1024.";
    "<" Memory "Previous stack" "" => MovePointer(-1), "Makes the stack before this one the current one.";
    "s" Memory "Select stack" "n →" => SetPointer, "Makes stack n the current one.";
    "S" Memory "Stack number" "→ n" => GetPointer, "Pushes the number of the current stack.";
    "(" Memory "Copy from stack" "n → …" => CopyFrom, "Pushes a copy of all of stack n onto the current stack.";
    ")" Memory "Copy to stack" "n →" => CopyTo, "Pushes a copy of all of the current stack onto stack n.";
    "q" Memory "Read cell" "n y x →" => GetCell(Popped),
        "Pushes the code of the character at x,y onto stack n. If n is 0, as on an empty stack, that is the current one.";
    "Q" Memory "Read cell by stack" "n → code" => GetCell(OnStack),
        "Pushes the code of the character at the x,y that lies on top of stack n.";
    "e" Memory "Edit cell" "code y x →" => SetCell(Popped), "Writes a character into the program at x,y.";
    "E" Memory "Edit cell by stack" "code n →" => SetCell(OnStack),
        "Writes a character into the program at the x,y that lies on top of stack n.";

    "+" Arithmetic "Add" "a b → b+a" => Binary(Add), "Pushes the sum of two values.";
    "-" Arithmetic "Subtract" "a b → b−a" => Binary(Subtract), "Takes the second value from the top one.";
    "*" Arithmetic "Multiply" "a b → b×a" => Binary(Multiply), "Pushes the product of two values.";
    ":" Arithmetic "Divide" "a b → b÷a" => Binary(Divide), "Divides the top value by the second. Dividing by 0 gives infinity or NaN.";
    "%" Arithmetic "Remainder" "a b → b mod a" => Binary(Remainder),
        "The remainder of the top value divided by the second, with the top value's sign.";
    "=" Arithmetic "Equal" "a b → b=a" => Binary(Equal), "Pushes 1 if two values are equal, and 0 if not.";
    "_" Arithmetic "Less" "a b → b<a" => Binary(Less), "Pushes 1 if the top value is less than the second, and 0 if not.";
    "&" Arithmetic "And" "a b → b&a" => Binary(And), "The bits that both integers have.";
    "|" Arithmetic "Or" "a b → b|a" => Binary(Or), "The bits that either integer has.";
    "X" Arithmetic "Exclusive or" "a b → b^a" => Binary(Xor), "The bits in which two integers differ.";
    "!" Arithmetic "Not" "a → a=0" => Unary(Not), "Turns 0 into 1, and anything else into 0.";
    "V" Arithmetic "Increment" "a → a+1" => Unary(Increment), "Raises the top value by 1.";
    "v" Arithmetic "Decrement" "a → a−1" => Unary(Decrement), "Lowers the top value by 1.";
    "R" Arithmetic "Square root" "a → √a" => Unary(SquareRoot), "The square root, which is NaN for a negative value.";
    "M" Arithmetic "Function" "[v] u n → f(u, v)" => Function,
        "Applies function n: 1–6 sin, cos, tan, sec, csc, cot; 7–12 their inverses; 13–24 the hyperbolic forms of all these; 25 exp, 26 ln, 27 exp(−u²), 28 sign; 29 atan2(v, u), 30 the logarithm of v to base u, 31 u to the power v.";
    "j" Arithmetic "Random integer" "a b → n" => RandomInteger, "A random integer from one bound to the other, both included.";
    "J" Arithmetic "Random number" "a b → x" => RandomFloat, "A random number between two bounds.";

    "p" Graphics "Pixel" "" => Draw(Shape::Pixel), "Draws the pixel at position A in colour A.";
    "l" Graphics "Line" "" => Draw(Shape::Line), "Draws a line from position A to position B.";
    "c" Graphics "Circle" "" => Draw(Shape::Circle), "Draws a circle around position A, if all of it fits on the screen.";
    "b" Graphics "Box" "" => Draw(Shape::Box), "Fills the box from position A up to, and not including, position B.";
    "x" Graphics "Set graphic pointer" "stack n →" => SetGraphicPointer,
        "Names the stack that drawing reads setting n from: 1 and 2 positions A and B (x on top), 3 and 4 colours A and B (red on top), 5 the radius, 6 the transparency (1 is opaque). At first, setting n is on stack n.";
    "f" Graphics "Toggle style" "n →" => ToggleStyle,
        "Turns style n on or off: 1 transparency, 2 multiply, 3 negative, 4 not over colour B, 5 only over it, 6–9 patterns, 10 their inverse, 11 and 12 gradients, 13 text background.";
    "F" Graphics "Get style" "n → on" => GetStyle, "Pushes 1 if style n is on, and 0 if not.";
    "h" Graphics "RGB to HSV" "b g r → v s h" => RgbToHsv, "Converts a colour to hue, saturation and value, each from 0 to 255.";
    "H" Graphics "HSV to RGB" "v s h → b g r" => HsvToRgb, "Converts hue, saturation and value, each from 0 to 255, to a colour.";
    "r" Graphics "Resolution" "height width →" => Resize, "Resizes the screen and clears it. At first it is 255 × 255.";
    "w" Graphics "Width" "→ width" => Width, "Pushes the screen's width in pixels.";
    "W" Graphics "Height" "→ height" => Height, "Pushes the screen's height in pixels.";
    "@" Graphics "Redraw" "" => Redraw, "Shows all that has been drawn.";
    "C" Graphics "Clear" "" => Clear, "Makes the screen black, to be seen at the next redraw.";

    "o" Io "Print integer" "n →" => PrintInteger, "Prints the whole part of a value at position A.";
    "O" Io "Print string" "string →" => PrintString, "Prints the string on top at position A, and leaves the value that ends it.";
    "i" Io "Read string" "y x → 0 string" => ReadLine(Popped), "Reads a line, typed at the pixel x,y. Its first character ends up on top.";
    "I" Io "Read string by stack" "n → 0 string" => ReadLine(OnStack), "Reads a line, typed at the x,y that lies on top of stack n.";
    "n" Io "Read number" "y x → number" => ReadNumber(Popped), "Reads a number, typed at the pixel x,y.";
    "N" Io "Read number by stack" "n → number" => ReadNumber(OnStack), "Reads a number, typed at the x,y that lies on top of stack n.";
    "m" Io "Mouse" "→ y x" => MousePosition, "Pushes the pixel that the mouse points at.";
    "$" Io "Wait for a key" "" => WaitForKey, "Sleeps until a key is pressed. Without a window it does not wait.";
    "t" Io "Time" "→ ms" => Time, "Pushes the milliseconds since the program started.";
    "T" Io "Lap time" "→ ms" => Lap, "Pushes the milliseconds since the last `t` or `T`.";
    "u" Io "Set debug mode" "n →" => SetDebug,
        "0 is off, 1 shows the state at each redraw, 2 at each step, and 3 pauses at each step. It has no effect without a window.";
    "U" Io "Debug mode off" "" => ResetDebug, "Sets the debug mode to 0.";
    "L" Io "Open or close file" "name → 1, or → 0" => OpenOrClose,
        "Opens the text file that the string on top names, at its first byte, and pushes 1. If a file is open, closes it and pushes 0 instead.";
    "A" Io "File forward" "" => Seek(1), "Moves FileByte one byte on.";
    "a" Io "File back" "" => Seek(-1), "Moves FileByte one byte back, but not before the first.";
    "P" Io "Read byte" "→ byte end" => ReadByte, "Reads the byte at FileByte and moves on. `end` is 1 if no byte is left.";
    "z" Io "Write string" "string →" => WriteString, "Writes the string on top into the file from FileByte on, and moves past it.";
}
