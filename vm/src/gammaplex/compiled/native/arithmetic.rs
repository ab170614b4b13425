//! Emits arithmetic that gives the step engine's results bit for bit.

use cranelift_codegen::ir::{
    AbiParam, InstBuilder, MemFlagsData, Signature, Type, Value,
    condcodes::{FloatCC, IntCC},
    types::{F64, F64X2, I64},
};

use super::flow::Emitter;
use crate::{
    gammaplex::{
        Binary, Unary,
        compiled::block::{Conversion, Slot},
    },
    numeric::{math::Function, number::integer},
};

/// A node's value, in the form in which it was cheapest to compute.
#[derive(Clone, Copy)]
pub(super) enum Number {
    Known(f64),
    Float(Value),
    /// An integer of at most 53 bits, which a float holds exactly.
    Small(Value),
    /// A comparison's outcome.
    Flag(Value),
    /// A comparison of two floats, which its users make in the form that they need.
    Comparison(FloatCC, Value, Value),
}

impl Emitter<'_, '_> {
    fn number(&self, slot: Slot) -> Number {
        self.numbers[usize::from(slot)]
    }

    pub fn float(&mut self, slot: Slot) -> Value {
        match self.number(slot) {
            Number::Known(value) => self.b.ins().f64const(value),
            Number::Float(value) => value,
            // A mask never leaves the floating-point registers, which saves a dozen cycles.
            Number::Comparison(condition, a, b) => {
                let one = self.b.ins().f64const(1.0);
                let [a, b, one] = [a, b, one].map(|value| self.b.ins().splat(F64X2, value));
                let mask = self.b.ins().fcmp(condition, a, b);
                let mask = self.b.ins().bitcast(F64X2, MemFlagsData::new(), mask);
                let outcome = self.b.ins().band(mask, one);
                self.b.ins().extractlane(outcome, 0)
            }
            Number::Small(_) | Number::Flag(_) => {
                let value = self.integer(slot);
                self.b.ins().fcvt_from_sint(F64, value)
            }
        }
    }

    pub fn integer(&mut self, slot: Slot) -> Value {
        match self.number(slot) {
            Number::Known(value) => self.b.ins().iconst(I64, integer(value)),
            Number::Float(value) => self.b.ins().fcvt_to_sint_sat(I64, value),
            Number::Small(value) => value,
            Number::Flag(_) | Number::Comparison(..) => {
                let truth = self.truth(slot);
                self.b.ins().uextend(I64, truth)
            }
        }
    }

    /// A value that is not 0 exactly when the node's is not.
    pub fn truth(&mut self, slot: Slot) -> Value {
        match self.number(slot) {
            Number::Small(value) | Number::Flag(value) => value,
            Number::Comparison(condition, a, b) => self.b.ins().fcmp(condition, a, b),
            Number::Known(_) | Number::Float(_) => {
                let (value, zero) = (self.float(slot), self.b.ins().f64const(0.0));
                self.b.ins().fcmp(FloatCC::NotEqual, value, zero)
            }
        }
    }

    /// A coordinate brought onto the grid by Euclidean remainder.
    pub fn wrapped(&mut self, slot: Slot, size: i32) -> Value {
        let (value, size) = (self.integer(slot), i64::from(size));
        let remainder = self.b.ins().srem_imm_s(value, size);
        let sign = self.b.ins().sshr_imm_u(remainder, 63);
        let lift = self.b.ins().band_imm_s(sign, size);
        self.b.ins().iadd(remainder, lift)
    }

    /// Whether the node's value, as an integer, is known to have at most 53 bits.
    fn is_small(&self, slot: Slot) -> bool {
        match self.number(slot) {
            Number::Known(value) => value.abs() < (1u64 << 53) as f64,
            Number::Float(_) => false,
            Number::Small(_) | Number::Flag(_) | Number::Comparison(..) => true,
        }
    }

    fn is_whole(&self, slot: Slot) -> bool {
        let is_fraction = matches!(self.number(slot), Number::Known(value) if value.fract() != 0.0);
        self.is_small(slot) && !is_fraction
    }

    /// A large integer is rounded as it becomes a value.
    fn whole(&mut self, value: Value, is_small: bool) -> Number {
        match is_small {
            true => Number::Small(value),
            false => Number::Float(self.b.ins().fcvt_from_sint(F64, value)),
        }
    }

    pub fn unary(&mut self, unary: Unary, slot: Slot) -> Number {
        let a = self.float(slot);
        Number::Float(match unary {
            Unary::SquareRoot => self.b.ins().sqrt(a),
            Unary::Negate => self.b.ins().fneg(a),
            Unary::Increment | Unary::Decrement => {
                let by = self.b.ins().f64const(unary.apply(0.0));
                self.b.ins().fadd(a, by)
            }
            Unary::Cosine => self.call(cosine as *const (), &[a], &[F64])[0],
            Unary::Zero => return Number::Known(0.0),
            Unary::Not => {
                let truth = self.truth(slot);
                return Number::Flag(self.b.ins().icmp_imm_u(IntCC::Equal, truth, 0));
            }
            Unary::Truncate => {
                let value = self.integer(slot);
                return self.whole(value, self.is_small(slot));
            }
        })
    }

    pub fn binary(&mut self, binary: Binary, first: Slot, second: Slot) -> Number {
        let whole = self.is_whole(first) && self.is_whole(second);
        match binary {
            Binary::Remainder | Binary::And | Binary::Or | Binary::Xor => {}
            Binary::Equal | Binary::Greater if whole => {}
            _ => return self.on_floats(binary, first, second),
        }
        let (a, b) = (self.integer(first), self.integer(second));
        let (a_small, b_small) = (self.is_small(first), self.is_small(second));
        let is_mask = |slot| matches!(self.number(slot), Number::Known(0.0..9e15));
        let masked = is_mask(first) || is_mask(second);
        let (value, is_small) = match binary {
            Binary::Remainder => {
                let one = self.b.ins().iconst(I64, 1);
                let divisor = self.b.ins().smax(a, one);
                (self.b.ins().srem(b, divisor), a_small || b_small)
            }
            Binary::And => (self.b.ins().band(a, b), masked || (a_small && b_small)),
            Binary::Or => (self.b.ins().bor(a, b), a_small && b_small),
            Binary::Xor => (self.b.ins().bxor(a, b), a_small && b_small),
            Binary::Equal => return Number::Flag(self.b.ins().icmp(IntCC::Equal, a, b)),
            _ => return Number::Flag(self.b.ins().icmp(IntCC::SignedGreaterThan, a, b)),
        };
        self.whole(value, is_small)
    }

    fn on_floats(&mut self, binary: Binary, first: Slot, second: Slot) -> Number {
        let (a, b) = (self.float(first), self.float(second));
        Number::Float(match binary {
            Binary::Add => self.b.ins().fadd(a, b),
            Binary::Subtract => self.b.ins().fsub(a, b),
            Binary::Multiply => self.b.ins().fmul(a, b),
            Binary::Divide => self.b.ins().fdiv(a, b),
            Binary::Equal => return Number::Comparison(FloatCC::Equal, a, b),
            Binary::Greater => return Number::Comparison(FloatCC::GreaterThan, a, b),
            _ => self.call(power as *const (), &[a, b], &[F64])[0],
        })
    }

    pub fn function(&mut self, function: &'static Function, u: Slot, v: Slot) -> Number {
        let function = self.b.ins().iconst(I64, std::ptr::from_ref(function) as i64);
        let arguments = [function, self.float(u), self.float(v)];
        Number::Float(self.call(apply as *const (), &arguments, &[F64])[0])
    }

    pub fn convert(&mut self, conversion: Conversion, channels: [Slot; 3]) -> Number {
        let callee = match conversion {
            Conversion::HsvToRgb => hsv_to_rgb as *const (),
            Conversion::RgbToHsv => rgb_to_hsv as *const (),
        };
        let channels = channels.map(|channel| self.float(channel));
        Number::Small(self.call(callee, &channels, &[I64])[0])
    }

    /// Calls an `extern "C"` function, whose types the arguments and the results must have.
    pub fn call(&mut self, callee: *const (), arguments: &[Value], results: &[Type]) -> &[Value] {
        let types = arguments.iter().map(|&value| self.b.func.dfg.value_type(value));
        let signature = Signature {
            params: types.map(AbiParam::new).collect(),
            returns: results.iter().copied().map(AbiParam::new).collect(),
            call_conv: self.b.func.signature.call_conv,
        };
        let signature = self.b.import_signature(signature);
        let callee = self.b.ins().iconst(I64, callee as i64);
        let call = self.b.ins().call_indirect(signature, callee, arguments);
        // A call clobbers the floating-point registers, and loading is cheaper than saving.
        self.refresh_copies();
        self.b.inst_results(call)
    }
}

extern "C" fn cosine(a: f64) -> f64 {
    Unary::Cosine.apply(a)
}

extern "C" fn power(a: f64, b: f64) -> f64 {
    Binary::Power.apply(a, b)
}

extern "C" fn apply(function: &Function, u: f64, v: f64) -> f64 {
    (function.apply)(u, v)
}

extern "C" fn hsv_to_rgb(hue: f64, saturation: f64, value: f64) -> u64 {
    Conversion::HsvToRgb.apply([hue, saturation, value]).into()
}

extern "C" fn rgb_to_hsv(red: f64, green: f64, blue: f64) -> u64 {
    Conversion::RgbToHsv.apply([red, green, blue]).into()
}
