//! The instruction table, in the order of [`Tile`].

use super::Tile::{self, *};
use crate::language::instruction_table;

instruction_table! {
    INSTRUCTIONS, TILES: Tile;

    " " Nothing "Air" "" => Air,
        "Empty space, which the player falls through.";
    "#" Nothing "Block" "" => Block,
        "A platform to stand on. It is also where elevators stop.";
    "=" Nothing "Floor" "" => Floor,
        "A platform to stand on. Elevators pass through it.";

    ">" Flow "Walk right" "" => Right,
        "The player walks right from here on.";
    "<" Flow "Walk left" "" => Left,
        "The player walks left from here on.";
    "!" Flow "Stand still" "" => Stand,
        "The player stops walking, but still falls.";
    "|" Flow "Wall" "" => Wall,
        "Pushes the player back one column. The direction stays, so only a fall gets past it.";
    "~" Jump "Jump" "" => Jump,
        "The next step rises two rows, or up to a platform overhead. On level ground the player lands three columns on. Also written `Λ` or `ʌ`.";
    "v" Jump "Drop" "" => Drop,
        "Moves the player two rows down, through any platform, and applies the tile there at once. Also written `V`.";
    "A" Jump "Elevator up" "" => ElevatorUp,
        "Carries the player up to the nearest `#` in this column, and applies the tile above it at once.";
    "a" Jump "Elevator down" "" => ElevatorDown,
        "Carries the player down to the nearest `#` in this column, and applies the tile below it at once.";

    "c" Flow "Skip if remembered is positive" "remembered > 0" => SkipIfPositive,
        "If the remembered number is above 0, moves two columns on and applies the tile there.";
    "C" Flow "Skip if different" "coins ≠ remembered" => SkipIfDifferent,
        "If the coins differ from the remembered number, moves two columns on and applies the tile there.";
    "b" Flow "Skip if big" "big" => SkipIfBig,
        "If the player is big, moves two columns on and applies the tile there.";
    "e" Flow "Exit" "" => Exit,
        "Ends the run and reports the coin total. Also written `E`.";
    "x" Flow "Hazard" "" => Hazard,
        "Kills the player, which ends the run as a failure. Also written `X`.";

    "o" Arithmetic "Coin" "coins += 1" => Coin,
        "Collects a coin, and leaves air behind.";
    "O" Arithmetic "Double coin" "coins += 1" => DoubleCoin,
        "Collects a coin, and leaves an `o` for the next visit.";
    "I" Arithmetic "Gain a coin" "coins += 1" => AddCoin,
        "Adds a coin on every visit.";
    "D" Arithmetic "Lose a coin" "coins −= 1" => TakeCoin,
        "Takes a coin away on every visit. The total can go below 0.";
    "i" Arithmetic "Count up" "remembered += 1" => Increment,
        "Adds 1 to the remembered number.";
    "d" Arithmetic "Count down" "remembered −= 1" => Decrement,
        "Takes 1 from the remembered number.";

    "r" Memory "Remember" "remembered = coins" => Remember,
        "Makes the coin total the remembered number.";
    "R" Memory "Recall" "coins = remembered" => Recall,
        "Makes the remembered number the coin total.";
    "w" Memory "Swap" "coins ↔ remembered" => Swap,
        "The two numbers change places.";
    "+" Memory "Grow" "big = true" => Grow,
        "Makes the player big, for `b` to test.";
    "-" Memory "Shrink" "big = false" => Shrink,
        "Makes the player small, as at the start.";

    "." String "Append a character" "output += char(coins)" => AppendCharacter,
        "Adds one byte to the output string: the coin total modulo 256.";
    ":" String "Append a number" "output += coins" => AppendNumber,
        "Adds the coin total to the output string, in decimal.";
    "l" String "Clear the output" "output = \"\"" => Clear,
        "Empties the output string. The pointer stays where it is.";
    "W" String "Reverse the output" "" => Reverse,
        "Turns the output string back to front.";
    "1" String "Pointer on" "pointer += 1" => PointerOn,
        "Moves the pointer one character toward the end of the output string.";
    "0" String "Pointer back" "pointer −= 1" => PointerBack,
        "Moves the pointer one character toward the start of the output string.";

    "s" Io "Say" "" => Say,
        "Prints the output string and a newline, and keeps the string. Also written `S`.";
    "p" Io "Print one character" "" => PrintOne,
        "Prints the character under the pointer, if there is one.";
    "P" Io "Print the rest" "" => PrintRest,
        "Prints the output string from the pointer on, and leaves the pointer at its end.";
    "," Io "Read a character" "remembered = byte" => ReadCharacter,
        "Reads one byte of input and remembers its code.";
    ";" Io "Read a number" "remembered = number" => ReadNumber,
        "Reads lines until one holds an integer, and remembers that.";
    "t" Io "Pause" "" => Pause,
        "Waits half a second.";
    "T" Io "Wait" "" => Wait,
        "Waits a tenth of a second for each unit of the remembered number.";
}
