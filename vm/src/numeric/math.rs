//! The numbered math functions and colour conversions that Gammaplex and Omegaplex share.

use crate::numeric::number::integer;

/// A function of `u`, or of `u` and `v`.
#[derive(Clone, Copy, Debug)]
pub struct Function {
    /// As it is written in a formula, such as `atan2(v, u)`.
    pub formula: &'static str,
    /// 1 or 2.
    pub operands: usize,
    /// Takes `u`, then `v`.
    pub apply: fn(f64, f64) -> f64,
}

const fn of_u(formula: &'static str, apply: fn(f64, f64) -> f64) -> Function {
    Function { formula, operands: 1, apply }
}

/// The functions of one value, by their number.
pub static FUNCTIONS: [Function; 29] = [
    of_u("zero(u)", |_, _| 0.0),
    of_u("sin(u)", |u, _| u.sin()),
    of_u("cos(u)", |u, _| u.cos()),
    of_u("tan(u)", |u, _| u.tan()),
    of_u("sec(u)", |u, _| u.cos().recip()),
    of_u("csc(u)", |u, _| u.sin().recip()),
    of_u("cot(u)", |u, _| u.tan().recip()),
    of_u("asin(u)", |u, _| u.asin()),
    of_u("acos(u)", |u, _| u.acos()),
    of_u("atan(u)", |u, _| u.atan()),
    of_u("asec(u)", |u, _| u.recip().acos()),
    of_u("acsc(u)", |u, _| u.recip().asin()),
    of_u("acot(u)", |u, _| u.recip().atan()),
    of_u("sinh(u)", |u, _| u.sinh()),
    of_u("cosh(u)", |u, _| u.cosh()),
    of_u("tanh(u)", |u, _| u.tanh()),
    of_u("sech(u)", |u, _| u.cosh().recip()),
    of_u("csch(u)", |u, _| u.sinh().recip()),
    of_u("coth(u)", |u, _| u.tanh().recip()),
    of_u("asinh(u)", |u, _| u.asinh()),
    of_u("acosh(u)", |u, _| u.acosh()),
    of_u("atanh(u)", |u, _| u.atanh()),
    of_u("asech(u)", |u, _| u.recip().acosh()),
    of_u("acsch(u)", |u, _| u.recip().asinh()),
    of_u("acoth(u)", |u, _| u.recip().atanh()),
    of_u("exp(u)", |u, _| u.exp()),
    of_u("ln(u)", |u, _| u.ln()),
    of_u("gauss(u)", |u, _| (-(u * u)).exp()),
    of_u("sign(u)", |u, _| f64::from(i8::from(u > 0.0) - i8::from(u < 0.0))),
];

pub static ATAN2: Function =
    Function { formula: "atan2(v, u)", operands: 2, apply: |u, v| v.atan2(u) };

/// The logarithm of `v` to the base `u`.
pub static LOGARITHM: Function =
    Function { formula: "log(v, u)", operands: 2, apply: |u, v| v.ln() / u.ln() };

/// Inputs are divided by 256 and results multiplied by 255, as in the original interpreter.
#[inline]
fn channel(value: f64) -> f64 {
    integer(value).clamp(0, 255) as f64 / 256.0
}

#[inline]
fn scaled([first, second, third]: [f64; 3]) -> [f64; 3] {
    let scale = |channel: f64| f64::from((channel * 255.0) as u8);
    [scale(first), scale(second), scale(third)]
}

/// `[h, s, v]` to `[r, g, b]`, each from 0 to 255.
#[inline]
pub fn hsv_to_rgb(hsv: [f64; 3]) -> [f64; 3] {
    integer_hsv_to_rgb(hsv.map(integer)).map(f64::from)
}

/// The same as in floating point, where every intermediate value is exact too.
#[inline]
pub(crate) fn integer_hsv_to_rgb(hsv: [i64; 3]) -> [u8; 3] {
    let [hue, saturation, value] = hsv.map(|channel| channel.clamp(0, 255) as u32);
    let (sector, within) = (hue * 6 / 256, hue * 6 % 256);
    let paled = |by: u32| ((value * (256 * 256 - saturation * by) * 255) >> 24) as u8;
    let (value, low, falling, rising) = (paled(0), paled(256), paled(within), paled(256 - within));
    match sector {
        0 => [value, rising, low],
        1 => [falling, value, low],
        2 => [low, value, rising],
        3 => [low, falling, value],
        4 => [rising, low, value],
        _ => [value, low, falling],
    }
}

/// `[r, g, b]` to `[h, s, v]`, each from 0 to 255.
pub fn rgb_to_hsv(rgb: [f64; 3]) -> [f64; 3] {
    let [r, g, b] = rgb.map(channel);
    let value = r.max(g).max(b);
    let range = value - r.min(g).min(b);
    if range == 0.0 {
        return scaled([0.0, 0.0, value]);
    }
    let sector = match value {
        _ if value == r => (g - b) / range,
        _ if value == g => 2.0 + (b - r) / range,
        _ => 4.0 + (r - g) / range,
    };
    scaled([(sector / 6.0).rem_euclid(1.0), range / value, value])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn hues_in_integers_are_those_in_floating_point() {
        let levels = || (-3..260).step_by(6).map(f64::from);
        for (h, s) in (-1..257).flat_map(|h| levels().map(move |s| (f64::from(h), s))) {
            for v in levels() {
                let [hue, saturation, value] = [h, s, v].map(channel);
                let (sector, within) = ((hue * 6.0) as usize, (hue * 6.0).fract());
                let paled = [0.0, 1.0, within, 1.0 - within].map(|by| 1.0 - saturation * by);
                let order = [[0, 3, 1], [2, 0, 1], [1, 0, 3], [1, 2, 0], [3, 1, 0], [0, 1, 2]];
                assert_eq!(
                    hsv_to_rgb([h, s, v]),
                    scaled(order[sector].map(|at| value * paled[at]))
                );
            }
        }
    }
}
