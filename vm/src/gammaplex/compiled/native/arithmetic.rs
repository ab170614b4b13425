//! Emits arithmetic that gives the step engine's results bit for bit.

use cranelift_codegen::ir::{
    InstBuilder, MemFlagsData, Opcode, Value,
    condcodes::{FloatCC, IntCC},
    types::{F64, F64X2, I64},
};

use super::{flow::Emitter, ranges::Kind, runtime};
use crate::{
    gammaplex::{Binary, Unary, compiled::superblock::NodeId},
    numeric::number::integer,
};

/// A value, in the form in which it was cheapest to compute. Cranelift drops what is not used.
#[derive(Clone, Copy)]
pub(super) enum Number {
    Known(f64),
    Float(Value),
    /// An integer that a float holds exactly.
    Whole(Value),
    /// A float whose integer part is another integer divided by a constant, which may be 1.
    Quotient {
        float: Value,
        dividend: Value,
        divisor: i64,
    },
    /// The outcome of a comparison of integers.
    Flag(Value),
    /// A comparison of two floats, which its users make in the form that they need.
    Comparison(FloatCC, Value, Value),
}

impl Emitter<'_, '_> {
    pub fn number(&self, node: NodeId) -> Number {
        self.numbers[node.index()]
    }

    pub fn float(&mut self, number: Number) -> Value {
        match number {
            Number::Known(value) => self.b.ins().f64const(value),
            Number::Float(float) | Number::Quotient { float, .. } => float,
            // A mask never leaves the floating-point registers, which saves a dozen cycles.
            Number::Comparison(condition, a, b) => {
                let one = self.b.ins().f64const(1.0);
                let [a, b, one] = [a, b, one].map(|value| self.b.ins().splat(F64X2, value));
                let mask = self.b.ins().fcmp(condition, a, b);
                let mask = self.b.ins().bitcast(F64X2, MemFlagsData::new(), mask);
                let outcome = self.b.ins().band(mask, one);
                self.b.ins().extractlane(outcome, 0)
            }
            Number::Whole(_) | Number::Flag(_) => {
                let value = self.integer(number);
                self.b.ins().fcvt_from_sint(F64, value)
            }
        }
    }

    pub fn integer(&mut self, number: Number) -> Value {
        match number {
            Number::Known(value) => self.b.ins().iconst(I64, integer(value)),
            Number::Float(value) => self.b.ins().fcvt_to_sint_sat(I64, value),
            Number::Whole(value) | Number::Quotient { dividend: value, divisor: 1, .. } => value,
            Number::Quotient { dividend, divisor, .. } => {
                self.b.ins().sdiv_imm_s(dividend, divisor)
            }
            Number::Flag(_) | Number::Comparison(..) => {
                let truth = self.truth(number);
                self.b.ins().uextend(I64, truth)
            }
        }
    }

    /// A value that is not 0 exactly when the number is not.
    pub fn truth(&mut self, number: Number) -> Value {
        match number {
            Number::Whole(value) | Number::Flag(value) => value,
            Number::Comparison(condition, a, b) => self.b.ins().fcmp(condition, a, b),
            Number::Known(_) | Number::Float(_) | Number::Quotient { .. } => {
                let (value, zero) = (self.float(number), self.b.ins().f64const(0.0));
                self.b.ins().fcmp(FloatCC::NotEqual, value, zero)
            }
        }
    }

    /// A coordinate brought into `0..size` by Euclidean remainder.
    pub fn wrapped(&mut self, number: Number, size: i64) -> Value {
        let (value, size) = (self.integer(number), self.b.ins().iconst(I64, size));
        let (outside, rest) = (self.cold_label(), self.b.create_block());
        let is_inside = self.b.ins().icmp(IntCC::UnsignedLessThan, value, size);
        self.b.ins().brif(is_inside, rest, &[value.into()], outside, &[]);
        self.continue_at(outside);
        let remainder = self.b.ins().srem(value, size);
        let sign = self.b.ins().sshr_imm_u(remainder, 63);
        let lift = self.b.ins().band(sign, size);
        let lifted = self.b.ins().iadd(remainder, lift);
        self.b.ins().jump(rest, &[lifted.into()]);
        let wrapped = self.b.append_block_param(rest, I64);
        self.continue_at(rest);
        wrapped
    }

    /// `kind` is the result's, here and below.
    pub fn unary(&mut self, unary: Unary, a: Number, kind: Kind) -> Number {
        match unary {
            Unary::SquareRoot => {
                let a = self.float(a);
                Number::Float(self.b.ins().sqrt(a))
            }
            Unary::Cosine => {
                let a = self.float(a);
                Number::Float(self.call(runtime::cosine as *const (), &[a], F64))
            }
            Unary::Negate if kind == Kind::Unknown => {
                let a = self.float(a);
                Number::Float(self.b.ins().fneg(a))
            }
            Unary::Negate => self.binary(Binary::Multiply, a, Number::Known(-1.0), kind),
            Unary::Increment => self.binary(Binary::Add, a, Number::Known(1.0), kind),
            Unary::Decrement => self.binary(Binary::Subtract, a, Number::Known(1.0), kind),
            Unary::Zero => Number::Known(0.0),
            Unary::Not => {
                let truth = self.truth(a);
                Number::Flag(self.b.ins().icmp_imm_u(IntCC::Equal, truth, 0))
            }
            Unary::Truncate if kind.whole().is_some() => Number::Whole(self.integer(a)),
            Unary::Truncate => {
                let dividend = self.integer(a);
                let float = self.b.ins().fcvt_from_sint(F64, dividend);
                Number::Quotient { float, dividend, divisor: 1 }
            }
        }
    }

    pub fn binary(&mut self, binary: Binary, a: Number, b: Number, kind: Kind) -> Number {
        let is_whole = kind.whole().is_some();
        match binary {
            Binary::Equal if is_whole => self.compare_integers(IntCC::Equal, a, b),
            Binary::Greater if is_whole => self.compare_integers(IntCC::SignedGreaterThan, a, b),
            Binary::Equal => Number::Comparison(FloatCC::Equal, self.float(a), self.float(b)),
            Binary::Greater => {
                Number::Comparison(FloatCC::GreaterThan, self.float(a), self.float(b))
            }
            Binary::Add => self.arithmetic(a, b, kind, [Opcode::Iadd, Opcode::Fadd]),
            Binary::Subtract => self.arithmetic(a, b, kind, [Opcode::Isub, Opcode::Fsub]),
            Binary::Multiply => self.arithmetic(a, b, kind, [Opcode::Imul, Opcode::Fmul]),
            Binary::Divide => {
                let float = self.on_floats(Opcode::Fdiv, a, b);
                let (Kind::Bounded(_), Number::Known(divisor)) = (kind, b) else {
                    return Number::Float(float);
                };
                Number::Quotient { float, dividend: self.integer(a), divisor: integer(divisor) }
            }
            Binary::Power => {
                let arguments = [a, b].map(|number| self.float(number));
                Number::Float(self.call(runtime::power as *const (), &arguments, F64))
            }
            Binary::Remainder => {
                let divisor = if let Number::Known(a) = a {
                    self.b.ins().iconst(I64, integer(a).max(1))
                } else {
                    let (a, one) = (self.integer(a), self.b.ins().iconst(I64, 1));
                    self.b.ins().smax(a, one)
                };
                self.integral(Opcode::Srem, b, Number::Whole(divisor), kind)
            }
            Binary::And => self.integral(Opcode::Band, a, b, kind),
            Binary::Or => self.integral(Opcode::Bor, a, b, kind),
            Binary::Xor => self.integral(Opcode::Bxor, a, b, kind),
        }
    }

    fn compare_integers(&mut self, condition: IntCC, a: Number, b: Number) -> Number {
        let (a, b) = (self.integer(a), self.integer(b));
        Number::Flag(self.b.ins().icmp(condition, a, b))
    }

    /// An operation on floats, which is made on integers where that gives the same.
    fn arithmetic(
        &mut self,
        a: Number,
        b: Number,
        kind: Kind,
        [whole, float]: [Opcode; 2],
    ) -> Number {
        match kind {
            Kind::Unknown => Number::Float(self.on_floats(float, a, b)),
            Kind::Whole(_) => Number::Whole(self.on_integers(whole, a, b)),
            Kind::Bounded(_) => {
                let (float, dividend) =
                    (self.on_floats(float, a, b), self.on_integers(whole, a, b));
                Number::Quotient { float, dividend, divisor: 1 }
            }
        }
    }

    /// An operation on integers. A large result is rounded as it becomes a value.
    fn integral(&mut self, opcode: Opcode, a: Number, b: Number, kind: Kind) -> Number {
        let value = self.on_integers(opcode, a, b);
        match kind.whole() {
            Some(_) => Number::Whole(value),
            None => Number::Float(self.b.ins().fcvt_from_sint(F64, value)),
        }
    }

    fn on_integers(&mut self, opcode: Opcode, a: Number, b: Number) -> Value {
        let (a, b) = (self.integer(a), self.integer(b));
        let (instruction, graph) = self.b.ins().Binary(opcode, I64, a, b);
        graph.first_result(instruction)
    }

    fn on_floats(&mut self, opcode: Opcode, a: Number, b: Number) -> Value {
        let (a, b) = (self.float(a), self.float(b));
        let (instruction, graph) = self.b.ins().Binary(opcode, F64, a, b);
        graph.first_result(instruction)
    }
}
