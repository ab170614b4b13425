//! The game's pixel art. A letter is a colour of the palette, and a dot is transparent.

use crate::Rgb;

/// Rows of equal length, parted by white space.
pub(super) type Sprite = &'static str;

pub(super) const INK: Rgb = Rgb([29, 32, 51]);
pub(super) const PAPER: Rgb = Rgb([250, 246, 234]);
pub(super) const GOLD: Rgb = Rgb([255, 208, 64]);
pub(super) const RED: Rgb = Rgb([222, 62, 72]);
pub(super) const GREEN: Rgb = Rgb([104, 196, 78]);
pub(super) const STEEL: Rgb = Rgb([150, 160, 184]);

pub(super) fn colour(letter: u8) -> Option<Rgb> {
    Some(match letter {
        b'k' => INK,
        b'w' => PAPER,
        b'y' => GOLD,
        b'Y' => Rgb([204, 132, 30]),
        b'r' => RED,
        b'g' => GREEN,
        b'G' => Rgb([52, 140, 68]),
        b'e' => Rgb([166, 108, 66]),
        b'E' => Rgb([122, 76, 52]),
        b's' => STEEL,
        b'S' => Rgb([92, 100, 128]),
        b'o' => Rgb([255, 140, 52]),
        b'O' => Rgb([206, 88, 36]),
        b'c' => Rgb([120, 236, 255]),
        _ => return None,
    })
}

pub(super) const FLOOR: Sprite = "
    gggggggg gGggggGg GEGGgGEG eeEeGEee eeeeeeee eEeeeeEe eeeeEeee EeEEeEEe";
pub(super) const SOIL: Sprite = "
    eeeeeeee eeEeeeee eeeeeeEe eeeeeeee eeeeEeee eEeeeeee eeeeeeee eeeEeeeE";
pub(super) const BLOCK: Sprite = "
    wwwwwwws wssssssS wsSssSsS wssssssS wssssssS wsSssSsS wssssssS sSSSSSSS";
pub(super) const WALL: Sprite = "
    .OOwOOO. .OOwOOO. .OOwOOO. .wwwwww. .OOOOwO. .OOOOwO. .OOOOwO. .wwwwww.";
pub(super) const COIN: [Sprite; 2] = [
    "........ ..YYYY.. .YywyyY. .YwyYyY. .YwyYyY. .YyyyyY. ..YYYY.. ........",
    "........ ...YY... ..YwyY.. ..YwyY.. ..YwyY.. ..YyyY.. ...YY... ........",
];
pub(super) const TWO_COINS: Sprite = "
    ....YYY. ...YwyyY .YYYyyyY YwyyYyyY YwyyYYY. YyyyY... .YYY.... ........";
pub(super) const SPRING: Sprite = "
    ........ ........ .rrrrrr. .rwrrrr. ..SssS.. ...SS... ..SssS.. .kkkkkk.";
pub(super) const PIPE: Sprite = "
    ........ GGGGGGGG GgwggggG GGGGGGGG .GgkkgG. .GkkkkG. .GgkkgG. .GggggG.";
pub(super) const SPIKES: Sprite = "
    ........ ........ .r....r. .w....w. .ws..ws. wsS.wsS. wsSSwsSS kkkkkkkk";
pub(super) const FLAG: Sprite = "
    .y...... .Swkwkw. .Skwkwk. .Swkwkw. .Skwkwk. .S...... .S...... kkk.....";
/// Points right.
pub(super) const SIGNPOST: Sprite = "
    ........ EEEEEE.. EwwwwwE. EwwwwwwE EwwwwwE. EEEEEE.. ..EE.... ..EE....";
pub(super) const LIFT_UP: Sprite = "
    S......S S..cc..S S.cccc.S SccccccS S..cc..S S..cc..S S......S ykykykyk";
pub(super) const LIFT_DOWN: Sprite = "
    S......S S..cc..S S..cc..S SccccccS S.cccc.S S..cc..S S......S ykykykyk";
pub(super) const MUSHROOM: Sprite = "
    ........ ..rrrr.. .rwrrwr. rrrrrrrr rwrrrrwr ..wwww.. ..wwww.. ..wwww..";
pub(super) const CLOUD: Sprite = "
    .....wwww....... ...wwwwwwww.ww.. ..wwwwwwwwwwwww. wwwwwwwwwwwwwwww .wwwwwwwwwwwwww.";

/// A small robot that faces right. Its legs are separate, so that it can walk.
pub(super) const ROBOT: Sprite = "
    .......rr.......
    .......kk.......
    ...kkkkkkkkkk...
    ..kooooooooook..
    ..koookkkkkkkk..
    ..koookcckcckk..
    ..koookcckcckk..
    ..kOookkkkkkkk..
    ..kOOooooooook..
    ...kkkkkkkkkk...
    ...kskooyyoksk..
    ...kskOooookSk..
    ....kkkkkkkkk...";
pub(super) const LEGS: [Sprite; 2] = [
    ".....kSk.kSk.... .....kSk.kSk.... .....kkkkkkkk...",
    "....kSk...kSk... ...kSk.....kSkk. ...kkkk....kkk..",
];
pub(super) const GHOST: Sprite = "
    ..wwww.. .wwwwww. wwkwwkww wwkwwkww wwwwwwww wwwkkwww wwwwwwww w.w..w.w";
