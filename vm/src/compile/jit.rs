//! Turns a function in Cranelift's IR into machine code that can be called.

use std::sync::{Mutex, OnceLock, PoisonError};

use cranelift_codegen::{
    ir::{AbiParam, Block, InstBuilder, JumpTableData, Value, types::I64},
    isa::OwnedTargetIsa,
    settings::{self, Configurable},
};
use cranelift_frontend::{FunctionBuilder, FunctionBuilderContext};
use cranelift_jit::{JITBuilder, JITModule};
use cranelift_module::{Module, default_libcall_names};

/// A compiled function from a pointer and a number to a number. Dropping it frees its memory.
pub struct Code {
    /// Only kept to be freed. The lock, which is never taken, lets threads share the code.
    module: Mutex<Option<JITModule>>,
    function: Function,
}

type Function = unsafe extern "C" fn(*mut u8, u64) -> u64;

impl Code {
    /// Compiles what `build` emits, given the two parameters. `None` where Cranelift has no back
    /// end for this processor, or the system forbids executable memory.
    #[expect(unsafe_code)]
    pub fn compile(build: impl FnOnce(&mut FunctionBuilder, Value, Value)) -> Option<Self> {
        let mut module = JITModule::new(JITBuilder::with_isa(host()?, default_libcall_names()));
        let mut context = module.make_context();
        context.func.signature.params = vec![AbiParam::new(I64); 2];
        context.func.signature.returns = vec![AbiParam::new(I64)];

        let mut scratch = FunctionBuilderContext::new();
        let mut builder = FunctionBuilder::new(&mut context.func, &mut scratch);
        let start = builder.create_block();
        builder.append_block_params_for_function_params(start);
        builder.switch_to_block(start);
        let (pointer, number) = (builder.block_params(start)[0], builder.block_params(start)[1]);
        build(&mut builder, pointer, number);
        builder.seal_all_blocks();
        builder.finalize(module.target_config());

        let id = module.declare_anonymous_function(&context.func.signature).ok()?;
        let defined = module.define_function(id, &mut context);
        debug_assert!(defined.is_ok(), "{defined:?}\n{}", context.func);
        defined.ok()?;
        module.finalize_definitions().ok()?;
        let address = module.get_finalized_function(id);
        // SAFETY: the function was declared above with this signature, in the host's convention.
        let function = unsafe { std::mem::transmute::<*const u8, Function>(address) };
        Some(Self { module: Mutex::new(Some(module)), function })
    }

    /// # Safety
    ///
    /// The arguments must be what the emitted code expects.
    #[expect(unsafe_code)]
    #[inline]
    pub unsafe fn call<T>(&self, pointer: *mut T, number: u64) -> u64 {
        // SAFETY: the code lives as long as `self`, and the caller vouches for the arguments.
        unsafe { (self.function)(pointer.cast(), number) }
    }
}

impl Drop for Code {
    #[expect(unsafe_code)]
    fn drop(&mut self) {
        if let Some(module) = self.module.get_mut().unwrap_or_else(PoisonError::into_inner).take() {
            // SAFETY: a call borrows `self`, so none is running, and the address never leaves it.
            unsafe { module.free_memory() };
        }
    }
}

/// Ends the current block with a jump to `targets[index]`, where the last stands for all beyond it.
pub fn dispatch(builder: &mut FunctionBuilder, index: Value, targets: &[Block]) {
    let calls = targets.iter().map(|&target| builder.func.dfg.block_call(target, &[]));
    let calls: Vec<_> = calls.collect();
    match calls.split_last() {
        Some((&last, others)) if !others.is_empty() => {
            let table = builder.create_jump_table(JumpTableData::new(last, others));
            let index = builder.ins().ireduce(cranelift_codegen::ir::types::I32, index);
            builder.ins().br_table(index, table);
        }
        _ => _ = builder.ins().jump(targets[0], &[]),
    }
}

fn host() -> Option<OwnedTargetIsa> {
    static HOST: OnceLock<Option<OwnedTargetIsa>> = OnceLock::new();
    let detect = || {
        // The emitters take pointers to be 64 bits wide.
        if !cfg!(target_pointer_width = "64") {
            return None;
        }
        let mut flags = settings::builder();
        flags.set("opt_level", "speed").ok()?;
        flags.set("enable_verifier", if cfg!(test) { "true" } else { "false" }).ok()?;
        flags.set("enable_probestack", "true").ok()?;
        flags.set("probestack_strategy", "inline").ok()?;
        flags.set("unwind_info", "false").ok()?;
        cranelift_native::builder().ok()?.finish(settings::Flags::new(flags)).ok()
    };
    HOST.get_or_init(detect).clone()
}
