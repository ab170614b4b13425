//! Emits each kind of node, with the reads of the grid and the calls of Rust code.

use std::mem::offset_of;

use cranelift_codegen::ir::{
    AbiParam, InstBuilder, Signature, Type, Value,
    types::{F64, I64},
};

use super::{
    VmContext,
    arithmetic::Number,
    flow::{Emitter, TRUSTED},
    ranges::Kind,
    runtime,
};
use crate::gammaplex::{
    Shape,
    compiled::superblock::{Address, Conversion, Node, NodeId},
    output::Output,
};

/// The value of a node that is only there for its effect.
const NOTHING: Number = Number::Known(0.0);

impl Emitter<'_, '_> {
    /// The node must live as long as the machine code, which may hold its address.
    pub fn node(&mut self, node: &Node, kind: Kind) -> Number {
        match *node {
            Node::Constant(value) => Number::Known(value),
            Node::Input(beneath) => Number::Float(self.input(beneath)),
            Node::Pointer => Number::Whole(self.field(offset_of!(VmContext, pointer))),
            Node::LastColumn => Number::Known((self.screen[0] - 1).into()),
            Node::LastRow => Number::Known((self.screen[1] - 1).into()),
            Node::Random => {
                let state = self.state();
                Number::Float(self.call(runtime::random as *const (), &[state], F64))
            }
            Node::Time(steps) => {
                let last = self.field(offset_of!(VmContext, last_step));
                let fuel = self.b.use_var(self.fuel);
                let first = self.b.ins().isub(last, fuel);
                let arguments = [self.state(), self.b.ins().iadd_imm_s(first, i64::from(steps))];
                Number::Float(self.call(runtime::time as *const (), &arguments, F64))
            }
            Node::Mouse(ref part) => {
                let arguments = [self.state(), self.reference(part)];
                Number::Whole(self.call(runtime::mouse as *const (), &arguments, I64))
            }
            Node::Unary(unary, a) => self.unary(unary, self.number(a), kind),
            Node::Binary(binary, a, b) => self.binary(binary, self.number(a), self.number(b), kind),
            Node::Function(function, u, v) => {
                let [u, v] = [u, v].map(|node| self.float(self.number(node)));
                let arguments = [self.reference(function), u, v];
                Number::Float(self.call(runtime::apply as *const (), &arguments, F64))
            }
            Node::Convert(conversion, channels) => {
                let callee = match conversion {
                    Conversion::HsvToRgb => runtime::hsv_to_rgb as *const (),
                    Conversion::RgbToHsv => runtime::rgb_to_hsv as *const (),
                };
                let channels = channels.map(|node| self.integer(self.number(node)));
                Number::Whole(self.call(callee, &channels, I64))
            }
            // Only channels are taken from it, and those drop the stroke.
            Node::GetPixel => Number::Whole(self.read_pixel()),
            Node::Channel(colour, shift) => {
                let colour = self.integer(self.number(colour));
                Number::Whole(self.channel(colour, shift))
            }
            Node::Address(address) => Number::Whole(self.address(address)),
            Node::Load(Address::Fixed(register)) => self.load(register),
            Node::Load(address @ Address::Computed(..)) => {
                Number::Float(self.load_computed(address))
            }
            Node::Store(register, value) => {
                self.store(register, self.number(value), kind);
                NOTHING
            }
            Node::StoreComputed { base, offset, value, bailout } => {
                self.store_computed(Address::Computed(base, offset), self.number(value), bailout);
                NOTHING
            }
            Node::Cell(x, y) => {
                let index = self.cell_index(x, y, self.size.width.into());
                let cells = self.field(offset_of!(VmContext, cells));
                let cell = self.b.ins().iadd(cells, index);
                Number::Whole(self.b.ins().uload8(I64, TRUSTED, cell, 0))
            }
            Node::Call(ip) => {
                self.push_return(ip);
                NOTHING
            }
            Node::Return => {
                self.add_to(self.calls, -1);
                NOTHING
            }
            Node::Output(ref output @ Output::Shape(Shape::Pixel), _) => {
                self.plot(output);
                NOTHING
            }
            Node::Output(ref output, value) => {
                let length = self.output(output, value.map_or(NOTHING, |node| self.number(node)));
                self.forget_stored();
                Number::Float(length)
            }
            Node::Guard { condition, leaves_if_zero, exit } => {
                self.guard(self.number(condition), leaves_if_zero, exit);
                NOTHING
            }
        }
    }

    /// `y × row + x`, for the cell of the grid that two values name.
    pub fn cell_index(&mut self, x: NodeId, y: NodeId, row: i64) -> Value {
        let x = self.wrapped(self.number(x), self.size.width.into());
        let y = self.wrapped(self.number(y), self.size.height.into());
        let start = self.b.ins().imul_imm_s(y, row);
        self.b.ins().iadd(start, x)
    }

    pub fn output(&mut self, output: &Output, value: Number) -> Value {
        let arguments = [self.state(), self.reference(output), self.float(value)];
        self.call(runtime::output as *const (), &arguments, F64)
    }

    fn state(&mut self) -> Value {
        self.field(offset_of!(VmContext, state))
    }

    fn reference<T>(&mut self, value: &T) -> Value {
        self.b.ins().iconst(I64, std::ptr::from_ref(value) as i64)
    }

    /// Calls a function of [`runtime`], whose types the arguments and the result must have.
    pub fn call(&mut self, callee: *const (), arguments: &[Value], result: Type) -> Value {
        // The callee may read the registers, and the float copies are loaded from them afterwards.
        self.flush_stored();
        let types = arguments.iter().map(|&value| self.b.func.dfg.value_type(value));
        let signature = Signature {
            params: types.map(AbiParam::new).collect(),
            returns: vec![AbiParam::new(result)],
            call_conv: self.b.func.signature.call_conv,
        };
        let signature = self.b.import_signature(signature);
        let callee = self.b.ins().iconst(I64, callee as i64);
        let call = self.b.ins().call_indirect(signature, callee, arguments);
        // A call clobbers the floating-point registers, and loading is cheaper than saving.
        self.reload_floats();
        self.b.inst_results(call)[0]
    }
}
