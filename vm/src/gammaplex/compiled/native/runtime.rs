//! The functions that machine code calls.

use crate::{
    gammaplex::{
        Binary, Unary,
        compiled::superblock::{Conversion, MousePart},
        output::Output,
        state::State,
    },
    numeric::math::Function,
};

pub extern "C" fn cosine(a: f64) -> f64 {
    Unary::Cosine.apply(a)
}

pub extern "C" fn power(a: f64, b: f64) -> f64 {
    Binary::Power.apply(a, b)
}

pub extern "C" fn apply(function: &Function, u: f64, v: f64) -> f64 {
    (function.apply)(u, v)
}

pub extern "C" fn hsv_to_rgb(hue: i64, saturation: i64, value: i64) -> u64 {
    Conversion::HsvToRgb.apply([hue, saturation, value])
}

pub extern "C" fn rgb_to_hsv(red: i64, green: i64, blue: i64) -> u64 {
    Conversion::RgbToHsv.apply([red, green, blue])
}

pub extern "C" fn random(state: &mut State) -> f64 {
    state.ports.random()
}

pub extern "C" fn time(state: &mut State, steps: u64) -> f64 {
    state.ports.read_clock(steps) as f64
}

pub extern "C" fn mouse(state: &mut State, part: &MousePart) -> i64 {
    part.of(state.ports.read_mouse()).into()
}

pub extern "C" fn output(state: &mut State, output: &Output, value: f64) -> f64 {
    state.output(*output, value)
}
