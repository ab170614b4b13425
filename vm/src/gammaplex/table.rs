//! The instruction table. A symbol's prefix gives its mode: `X` extended, `"` a string command.

use super::op::{
    Binary::*,
    Op::{self, *},
    Shape,
    Unary::*,
};
use crate::{
    Heading::*,
    PromptKind,
    Turn::{Backslash, Face, Slash},
    language::instruction_table,
};

instruction_table! {
    INSTRUCTIONS, OPS: Op;

    "0–9" Literal "Digit" "→ n" => Digit(0),
        "Begins a number, or adds a digit to the one being read. Spaces, arrows, mirrors, `;` and `@` do not end a number.";
    "." Literal "Decimal point" "" => Point,
        "Makes the digits after it a fraction. With no number being read, it begins one at 0.";
    "#" Nothing "Separator" "" => Nothing,
        "Ends the number being read, so that the next digit begins another.";
    "n" Stack "Push 255" "→ 255" => Push(255), "Pushes 255, the brightest value of a colour channel.";
    "p" Stack "Push π" "→ π" => Pi, "Pushes 3.14159….";

    " " Nothing "Space" "" => Nothing, "Does nothing, and does not end a number.";
    "b" Nothing "Reserved" "" => Nothing, "Set aside for plug-ins, of which there are none. It ends a number.";
    "@" Flow "Start" "" => Nothing, "The program starts on the last `@` of the file, heading east. Executing it does nothing.";
    ">" Flow "Go east" "" => Turn(Face(East)), "Turns the IP to the right.";
    "<" Flow "Go west" "" => Turn(Face(West)), "Turns the IP to the left.";
    "^" Flow "Go north" "" => Turn(Face(North)), "Turns the IP upward.";
    "v" Flow "Go south" "" => Turn(Face(South)), "Turns the IP downward.";
    "/" Flow "Mirror" "" => Turn(Slash), "Reflects the IP between east and north, and between west and south.";
    "\\" Flow "Mirror" "" => Turn(Backslash), "Reflects the IP between east and south, and between west and north.";
    ";" Flow "Skip" "" => Skip(1), "Passes over the next cell.";
    "?" Flow "If" "condition →" => SkipIfZero(1), "Passes over the next cell when the condition is 0.";
    "X;" Flow "Skip two" "" => Skip(2), "Passes over the next two cells, such as an extended instruction.";
    "X?" Flow "If, for two cells" "condition →" => SkipIfZero(2), "Passes over the next two cells when the condition is 0.";
    "X" Flow "Extend" "" => Nothing,
        "Makes the next instruction an extended one. Spaces, arrows, mirrors and `@` may come between the two.";
    "E" Flow "End" "" => Halt, "Halts the program. The last frame stays on the screen.";

    "G" Jump "GOTO" "y x →" => Goto, "Goes on at the cell x,y with the same heading. Coordinates count from 0 and wrap.";
    "XG" Jump "GOSUB" "y x →" => Gosub, "Jumps as `G` does, and remembers this cell and heading for `Xg`.";
    "Xg" Jump "RETURN" "" => Return, "Goes on after the latest GOSUB, with the heading that the IP had there.";
    "g" Stack "Position" "→ y x" => Position, "Pushes the coordinates of this cell.";

    "X\"" String "Open string" "" => Nothing, "From here on, each cell's character is pushed. `\"X` ends the string.";
    "\"X" String "Close string" "" => Nothing, "Ends the string. This `X` extends nothing.";
    "\"\"" String "Quote" "→ 34" => Push(b'"'), "Inside a string, pushes a quotation mark.";
    "\"2" String "Two commands" "" => Nothing,
        "Inside a string, makes the next two cells string commands. A quote does so for one cell. Arrows, mirrors, `;`, `+`, `-`, `*` and `:` then act as usual.";

    "D" Stack "Drop" "a →" => Drop, "Discards the top value.";
    "w" Stack "Duplicate" "a → a a" => Duplicate(Some(1)), "Pushes the top value again.";
    "W" Stack "Duplicate two" "a b → a b a b" => Duplicate(Some(2)), "Pushes the top two values again.";
    "Y" Stack "Duplicate n" "… n → … …" => Duplicate(None), "Pushes the top n values again, in their order.";
    "s" Stack "Swap" "a b → b a" => Swap(Some(1)), "Exchanges the top two values.";
    "S" Stack "Swap with third" "a b c → c b a" => Swap(Some(2)), "Exchanges the top value with the third.";
    "$" Stack "Swap n" "a … b n → b … a" => Swap(None), "Exchanges the top value with the one n places beneath it.";
    "z" Stack "Roll" "a b c → b c a" => Roll(Some(2)), "Moves the third value to the top.";
    "Z" Stack "Roll n" "a … n → … a" => Roll(None), "Moves the value n places beneath the top to the top.";
    "N" Stack "Zero" "a → 0" => Unary(Zero), "Replaces the top value with 0.";
    "Xs" Stack "Reverse n" "a … b n → b … a" => Reverse, "Reverses the order of the top n values.";
    "XS" Stack "Reverse string" "string → gnirts" => ReverseString,
        "Reverses the string on top: the values down to the first that is not between 0 and 256.";
    "Xw" Stack "Duplicate string" "string → string 0 string" => DuplicateString, "Pushes 0, and then the string on top again.";

    "+" Arithmetic "Add" "a b → a+b" => Binary(Add), "Adds the top two values.";
    "-" Arithmetic "Subtract" "a b → a−b" => Binary(Subtract), "Subtracts the top value from the one beneath it.";
    "*" Arithmetic "Multiply" "a b → a×b" => Binary(Multiply), "Multiplies the top two values.";
    ":" Arithmetic "Divide" "a b → a÷b" => Binary(Divide), "Divides by the top value. Dividing by 0 gives infinity or NaN.";
    "~" Arithmetic "Power" "a b → a^b" => Binary(Power), "Raises a to the power b.";
    "%" Arithmetic "Remainder" "a b → b mod a" => Binary(Remainder),
        "The remainder of the **top** value divided by the one beneath it, as integers. A divisor below 1 counts as 1.";
    "&" Arithmetic "And" "a b → a&b" => Binary(And), "The bitwise AND of two integers.";
    "|" Arithmetic "Or" "a b → a|b" => Binary(Or), "The bitwise OR of two integers.";
    "x" Arithmetic "Exclusive or" "a b → a^b" => Binary(Xor), "The bitwise XOR of two integers.";
    "=" Arithmetic "Equal" "a b → a=b" => Binary(Equal), "Gives 1 if the two values are equal, else 0.";
    "," Arithmetic "Greater" "a b → a>b" => Binary(Greater), "Gives 1 if a is greater than b, else 0.";
    "!" Arithmetic "Not" "a → a=0" => Unary(Not), "Gives 1 for 0, and 0 for anything else.";
    "_" Arithmetic "Negate" "a → −a" => Unary(Negate), "Changes the sign of the top value.";
    "\"" Arithmetic "Increment" "a → a+1" => Unary(Increment), "Adds 1. It takes `X\"` to open a string.";
    "'" Arithmetic "Decrement" "a → a−1" => Unary(Decrement), "Subtracts 1.";
    "o" Arithmetic "Truncate" "a → integer" => Unary(Truncate), "Cuts the fraction off, toward 0.";
    "V" Arithmetic "Square root" "a → √a" => Unary(SquareRoot), "The square root. A negative value gives NaN.";
    "T" Arithmetic "Cosine" "a → cos a" => Unary(Cosine), "The cosine of an angle in radians.";
    "XT" Arithmetic "Function" "u n → f(u)" => Function,
        "Applies math function number n. Numbers 64 and 65 take a second value, v, from beneath u. An unknown number pushes nothing.";
    "k" Arithmetic "Coin" "→ 0 or 1" => Coin, "Pushes 0 or 1 at random.";
    "K" Arithmetic "Random" "→ r" => Random, "Pushes a random number from 0 up to 1.";

    "]" Memory "Select register" "address →" => SetPointer, "Points the register pointer at an address.";
    "[" Memory "Register pointer" "→ address" => GetPointer, "Pushes the address that the register pointer holds.";
    "u" Memory "Next register" "" => MovePointer(1), "Moves the register pointer up by one.";
    "d" Memory "Previous register" "" => MovePointer(-1), "Moves the register pointer down by one.";
    "(" Memory "Load" "→ value" => Load, "Pushes the value of the selected register.";
    ")" Memory "Store" "value →" => Store, "Pops a value into the selected register.";
    "a" Memory "Preset stack program" "n →" => PresetList,
        "Chooses the registers that `{` and `}` use: 0 none, 1 position A, 2 position B, 3 colour, 4 colour 2, 5 registers 0–7, 6 registers 0–12.";
    "A" Memory "Custom stack program" "addresses… n →" => CustomList,
        "Pops up to 16 addresses for `{` and `}` to use. The first one popped is first in the list.";
    "{" Memory "Push registers" "→ last … first" => LoadList, "Pushes the registers of the stack program, with the first on top.";
    "}" Memory "Pop registers" "last … first →" => StoreList, "Pops a value into each register of the stack program, first to last.";
    "q" Memory "Read cell" "y x → code" => GetCell, "Pushes the character code of the cell x,y.";
    "Q" Memory "Write cell" "code y x →" => SetCell, "Writes a character into the cell x,y of the running program.";

    "P" Graphics "Pixel" "" => Draw(Shape::Pixel), "Draws one pixel at position A.";
    "L" Graphics "Line" "" => Draw(Shape::Line), "Draws a line from position A to position B.";
    "B" Graphics "Box" "" => Draw(Shape::Box), "Fills the box from position A up to, and not including, position B.";
    "C" Graphics "Circle" "" => Draw(Shape::Circle), "Draws a circle round position A, if all of it fits on the screen. Register 5 holds the radius.";
    "F" Graphics "Disc" "" => Draw(Shape::Disc), "Fills a circle round position A. Register 5 holds the radius.";
    "R" Graphics "Redraw" "" => Redraw, "Shows what has been drawn. Nothing appears without it.";
    "c" Graphics "Clear" "" => Clear, "Makes the drawing black. The screen follows at the next `R`.";
    "l" Graphics "Resolution" "" => Resize, "Sets the screen's size to position A, within 64–1600 × 64–1200, and clears it.";
    "y" Graphics "Last column" "→ width−1" => LastColumn, "Pushes the x of the screen's rightmost pixel.";
    "h" Graphics "Last row" "→ height−1" => LastRow, "Pushes the y of the screen's lowest pixel.";
    "XP" Graphics "Read pixel" "→ r g b" => GetPixel, "Pushes the colour drawn at position A.";
    "H" Graphics "HSV to RGB" "v s h → b g r" => HsvToRgb, "Converts a colour, leaving it ready for `3a}`. All six values run from 0 to 255.";
    "XH" Graphics "RGB to HSV" "b g r → v s h" => RgbToHsv, "Converts a colour the other way than `H`.";

    "r" Io "Print character" "code →" => PrintCharacter, "Draws a character at position A, and moves that on to the next.";
    "Xr" Io "Print string" "string →" => PrintString, "Prints characters from the top of the stack, as `r` does. The value that ends the string stays.";
    "i" Io "Print integer" "a → length" => PrintInteger, "Draws a value as an integer at position A, which stays as it is. Pushes how many characters that took.";
    "f" Io "Print number" "a → length" => PrintFloat, "Draws a value with six decimals at position A, which stays as it is. Pushes how many characters that took.";
    "I" Io "Read character" "prompt → code" => Read(PromptKind::Character), "Waits for one key. Prompts 1 to 6 put a message at position A.";
    "J" Io "Read number" "prompt → number" => Read(PromptKind::Number), "Waits for a number to be typed. Prompts 1 to 6 put a message at position A.";
    "XI" Io "Read string" "prompt → 0 string" => Read(PromptKind::Line),
        "Waits for a line of up to 256 characters, and leaves it ready for `Xr`. Prompts 1 to 9 put a message at position A.";
    "M" Io "Mouse position" "→ y x" => MousePosition, "Pushes where the mouse is, in pixels.";
    "m" Io "Mouse buttons" "→ right left" => MouseButtons, "Pushes 1 for a button that is down and 0 for one that is up.";
    "e" Io "Sleep" "" => WaitForKey, "Waits for any key. Without a window it does not wait.";
    "t" Io "Time" "→ ms" => Time, "Pushes the milliseconds since the start.";
    "j" Io "Time anchor" "" => Anchor, "Waits until the anchor time, 5 ms at first, has passed since the last `j`.";
    "Xj" Io "Set anchor time" "ms →" => SetAnchor, "Sets the least time between two `j`.";
    "U" Io "Next debug mode" "" => CycleDebug, "Goes round the viewer's modes: off, show the state at each redraw, at each step, and pause at each step.";
    "XU" Io "Debug mode off" "" => ResetDebug, "Turns the viewer's debug mode off.";
}
