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
pub fn hsv_to_rgb([hue, saturation, value]: [f64; 3]) -> [f64; 3] {
    let (hue, saturation, value) = (channel(hue), channel(saturation), channel(value));
    let sector = (hue * 6.0) as u8;
    let within = hue * 6.0 - f64::from(sector);
    let paled = |by: f64| value * (1.0 - saturation * by);
    let (low, falling, rising) = (paled(1.0), paled(within), paled(1.0 - within));
    scaled(match sector {
        0 => [value, rising, low],
        1 => [falling, value, low],
        2 => [low, value, rising],
        3 => [low, falling, value],
        4 => [rising, low, value],
        _ => [value, low, falling],
    })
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
