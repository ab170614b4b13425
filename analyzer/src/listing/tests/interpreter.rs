//! Executes a listing's tree. A machine lends its registers, stack, canvas and ports, but takes no step.

use gpx_vm::{
    Cell, Edit, Ip, Machine, Read, Torus,
    gammaplex::{registers, type_digit},
    number::integer,
    omegaplex::{self, heading_named},
};

use super::move_mouse;
use crate::listing::{
    Program,
    code::{BasicBlockId, Case, Expr, Infix, Operator, RoutineId, Statement},
    tree::Node,
};

/// Each call's name, its instruction, and how many results it has.
const GAMMAPLEX: &str = "coin k 1, random K 1, apply_function XT 0, duplicate Y 0, swap $ 0, roll Z 0, \
    reverse Xs 0, reverse_string XS 0, duplicate_string Xw 0, push_registers { 0, pop_registers } 0, \
    select_preset a 0, select_registers A 0, cell q 1, write_cell Q 0, draw_pixel P 0, draw_line L 0, \
    draw_box B 0, draw_circle C 0, draw_disc F 0, resize l 0, pixel XP 3, hsv_to_rgb H 3, \
    rgb_to_hsv XH 3, redraw R 0, clear c 0, last_column y 1, last_row h 1, print_character r 0, \
    print_string Xr 0, print_integer i 1, print_number f 1, mouse M 2, mouse_buttons m 2, \
    wait_for_key e 0, time t 1, wait_for_anchor j 0, set_anchor_time Xj 0, next_debug_mode U 0, \
    debug_off XU 0";
const OMEGAPLEX: &str = "apply_function M 0, random_integer j 1, random_between J 1, next_stack > 0, \
    previous_stack < 0, select s 0, stack_number S 1, copy_from ( 0, copy_to ) 0, drop D 0, \
    duplicate Y 0, roll_up [ 0, roll_down ] 0, cell q 1, push_cell q 0, push_cell_named_by Q 0, \
    write_cell e 0, write_cell_named_by E 0, reverse_string ~ 0, duplicate_string ` 0, \
    numbers_to_text k 0, text_to_number K 1, draw_pixel p 0, draw_line l 0, draw_box b 0, \
    draw_circle c 0, set_graphic_pointer x 0, toggle_style f 0, has_style F 1, rgb_to_hsv h 3, \
    hsv_to_rgb H 3, resize r 0, width w 1, height W 1, redraw @ 0, clear C 0, print_integer o 0, \
    print_string O 0, read_string i 0, read_string_at I 0, read_number n 1, read_number_at N 1, \
    mouse m 2, wait_for_key $ 0, time t 1, lap_time T 1, set_debug_mode u 0, debug_off U 0";

/// Why a node does not go on to the next.
#[derive(Debug, PartialEq)]
pub(super) enum Exit {
    Break(BasicBlockId),
    Continue(BasicBlockId),
    Goto(BasicBlockId),
    Return(Vec<f64>),
    /// The program has halted, run out of input, or shown its last frame.
    End,
    Unknown,
}

pub(super) struct Interpreter<'a> {
    pub program: &'a Program,
    pub machine: Box<dyn Machine>,
    pub size: Torus,
    pub is_gammaplex: bool,
    pub frames_left: usize,
    pub fuel: u64,
    pub locals: Vec<f64>,
}

fn holds_label(node: &Node, label: BasicBlockId) -> bool {
    matches!(node, Node::Label(own) if *own == label)
        || node.bodies().into_iter().flatten().any(|inner| holds_label(inner, label))
}

impl Interpreter<'_> {
    pub fn call(&mut self, id: RoutineId, arguments: &[f64]) -> Result<Vec<f64>, Exit> {
        let (routine, tree) = (&self.program.0[id], &self.program.1[id]);
        assert_eq!(arguments.len(), routine.parameters.len());
        let outer = std::mem::replace(&mut self.locals, vec![f64::NAN; routine.locals]);
        for (parameter, &value) in routine.parameters.iter().zip(arguments) {
            self.locals[parameter.index()] = value;
        }
        let mut label = None;
        loop {
            match self.run(tree, label).expect_err("a routine does not run off its end") {
                Exit::Goto(to) => label = Some(to),
                Exit::Return(results) => {
                    self.locals = outer;
                    return Ok(results);
                }
                exit @ (Exit::End | Exit::Unknown) => return Err(exit),
                exit @ (Exit::Break(_) | Exit::Continue(_)) => panic!("{exit:?} outside its loop"),
            }
        }
    }

    /// Runs some nodes from their start, or else from a label among them.
    fn run(&mut self, nodes: &[Node], mut label: Option<BasicBlockId>) -> Result<(), Exit> {
        self.fuel = self.fuel.checked_sub(1).expect("the listing runs longer than the machine");
        let find = |label| nodes.iter().position(|node| holds_label(node, label)).unwrap();
        for node in &nodes[label.map_or(0, find)..] {
            match (node, label.take()) {
                (Node::Label(_), _) => {}
                (Node::Loop(header, test, body), mut label) => {
                    while label.is_some()
                        || test.as_ref().map_or(Ok(true), |it| self.holds(&it.value))?
                    {
                        match self.run(body, label.take()) {
                            Err(Exit::Break(own)) if own == *header => break,
                            Err(Exit::Continue(own)) if own == *header => {}
                            other => other?,
                        }
                    }
                }
                (_, Some(label)) => {
                    let has_it = |body: &&[Node]| body.iter().any(|node| holds_label(node, label));
                    self.run(node.bodies().into_iter().find(has_it).unwrap(), Some(label))?
                }
                (Node::Do(statement), None) => self.execute(statement)?,
                (Node::If(test, then, otherwise), None) => {
                    let arm = if self.holds(&test.value)? { then } else { otherwise };
                    self.run(arm, None)?
                }
                (Node::Match(test, arms), None) => {
                    let matches = self.matcher(&test.value)?;
                    let arm = arms.iter().find(|arm| arm.0 != Case::Other && matches(arm.0));
                    self.run(
                        &arm.or(arms.iter().find(|arm| arm.0 == Case::Other)).unwrap().1,
                        None,
                    )?
                }
                (&Node::Break(header), None) => return Err(Exit::Break(header)),
                (&Node::Continue(header), None) => return Err(Exit::Continue(header)),
                (&Node::Goto(label), None) => return Err(Exit::Goto(label)),
            }
        }
        Ok(())
    }

    fn matcher(&mut self, selector: &Expr) -> Result<Box<dyn Fn(Case) -> bool>, Exit> {
        let (values, size) = (self.numbers(selector.operands())?, self.size);
        let origin = i64::from(!self.is_gammaplex);
        let cell = || -> Cell {
            let [x, y] = [0, 1].map(|index| integer(values[index]).saturating_sub(origin));
            size.wrap(x, y)
        };
        Ok(match *selector {
            Expr::Apply(Operator::Builtin(builtin), _) if builtin.name == "skip_from" => {
                let (from, cells) = (cell(), integer(values[2]).max(0));
                let lands = move |ip: Ip| size.advance(size.leap(Ip::new(from, ip.heading), cells));
                Box::new(move |case| matches!(case, Case::Lands(ip) if lands(ip) == ip))
            }
            Expr::Apply(Operator::Builtin(builtin), _) if builtin.name == "cell" => {
                let code = gpx_vm::byte_of(self.machine.symbol(cell()));
                Box::new(move |case| case == Case::Holds(code))
            }
            _ => {
                let (cell, heading) = (cell(), values.get(2).copied().map(heading_named));
                let fits =
                    move |ip: Ip| ip.cell == cell && heading.is_none_or(|it| it == ip.heading);
                Box::new(move |case| matches!(case, Case::Lands(ip) if fits(ip)))
            }
        })
    }

    fn execute(&mut self, Statement { targets, value, .. }: &Statement) -> Result<(), Exit> {
        let values = self.evaluate(value)?;
        assert!(targets.is_empty() || targets.len() == values.len());
        for (target, value) in targets.iter().zip(values) {
            match target {
                Expr::Local(local) => self.locals[local.index()] = value,
                place => {
                    let name = self.variable(place)?;
                    self.edit(Edit::Set { name, value })?
                }
            }
        }
        Ok(())
    }

    fn edit(&mut self, edit: Edit) -> Result<(), Exit> {
        self.machine.edit(&edit).map_err(|_| Exit::End)
    }

    fn perform(&mut self, symbol: &str) -> Result<(), Exit> {
        self.edit(Edit::Execute { symbol: symbol.into() })
    }

    fn push(&mut self, values: impl IntoIterator<Item = f64>) -> Result<(), Exit> {
        values.into_iter().try_for_each(|value| self.edit(Edit::Push { value }))
    }

    fn pop(&mut self) -> f64 {
        let top = self.machine.value("s0").unwrap();
        self.edit(Edit::Pop).unwrap();
        top
    }

    fn address(&mut self, base: &Expr, offset: i32) -> Result<u32, Exit> {
        Ok(registers::address(self.number(base)?).wrapping_add_signed(offset) % registers::COUNT)
    }

    fn variable(&mut self, place: &Expr) -> Result<String, Exit> {
        Ok(match place {
            Expr::Register(address) => format!("r{address}"),
            Expr::Apply(Operator::Index(offset), base) => {
                format!("r{}", self.address(&base[0], *offset)?)
            }
            Expr::Pointer => "rp".into(),
            _ => panic!("{place:?} is no variable"),
        })
    }

    fn holds(&mut self, condition: &Expr) -> Result<bool, Exit> {
        Ok(self.number(condition)? != 0.0)
    }

    fn numbers(&mut self, values: &[Expr]) -> Result<Vec<f64>, Exit> {
        values.iter().map(|value| self.number(value)).collect()
    }

    fn number(&mut self, value: &Expr) -> Result<f64, Exit> {
        Ok(match *value {
            Expr::Number(number) => number,
            Expr::Character(code) => code.into(),
            Expr::Stack(number) => number.into(),
            Expr::Local(local) => self.locals[local.index()],
            Expr::Register(_) | Expr::Pointer | Expr::Apply(Operator::Index(_), _) => {
                let name = self.variable(value)?;
                self.machine.value(&name).unwrap()
            }
            Expr::Apply(Operator::Infix(infix), ref sides) => {
                self.infix(infix, &sides[0], &sides[1])?
            }
            Expr::Text(_) => panic!("text is no number"),
            Expr::Apply(..) => <[f64; 1]>::try_from(self.evaluate(value)?).unwrap()[0],
        })
    }

    fn infix(&mut self, infix: Infix, left: &Expr, right: &Expr) -> Result<f64, Exit> {
        let a = self.number(left)?;
        if infix == Infix::AndAlso && a == 0.0 || infix == Infix::OrElse && a != 0.0 {
            return Ok(a);
        }
        let b = self.number(right)?;
        Ok(match infix {
            Infix::Add => a + b,
            Infix::Subtract => a - b,
            Infix::Multiply => a * b,
            Infix::Divide => a / b,
            Infix::Remainder if self.is_gammaplex => (integer(a) % integer(b).max(1)) as f64,
            Infix::Remainder => a % b,
            Infix::And => (integer(a) & integer(b)) as f64,
            Infix::Or => (integer(a) | integer(b)) as f64,
            Infix::Xor => (integer(a) ^ integer(b)) as f64,
            Infix::Equal => f64::from(a == b),
            Infix::Greater => f64::from(a > b),
            Infix::AndAlso | Infix::OrElse => b,
        })
    }

    fn evaluate(&mut self, value: &Expr) -> Result<Vec<f64>, Exit> {
        let Expr::Apply(operator, operands) = value else { return Ok(vec![self.number(value)?]) };
        let result = match *operator {
            Operator::Infix(_) | Operator::Index(_) => self.number(value)?,
            Operator::Not => f64::from(!self.holds(&operands[0])?),
            Operator::Negate => -self.number(&operands[0])?,
            Operator::Math(function) => match self.numbers(operands)?[..] {
                [v, u] if function.formula.ends_with("(v, u)") => (function.apply)(u, v),
                ref values => (function.apply)(values[0], values.get(1).copied().unwrap_or(0.0)),
            },
            Operator::Address(offset) => self.address(&operands[0], offset)?.into(),
            Operator::Set(address) => {
                let value = self.number(&operands[0])?;
                self.edit(Edit::Set { name: format!("r{address}"), value })?;
                value
            }
            Operator::Digit(digit, counter) => match (self.number(&operands[0])?, digit - b'0') {
                (top, digit) if self.is_gammaplex => type_digit(top, counter, digit).0,
                (top, digit) => omegaplex::type_digit(top, counter as i8, digit),
            },
            Operator::Builtin(builtin) => return self.builtin(builtin.name, operands),
            Operator::Call(routine) => {
                return self.numbers(operands).and_then(|it| self.call(routine, &it));
            }
            Operator::Push => {
                return self.numbers(operands).and_then(|it| self.push(it)).map(|()| vec![]);
            }
            Operator::Pop => self.pop(),
            Operator::Return => return Err(Exit::Return(self.numbers(operands)?)),
            Operator::Halt => {
                self.perform(if self.is_gammaplex { "E" } else { "Z" })?;
                return Err(Exit::End);
            }
            Operator::Unknown => return Err(Exit::Unknown),
            Operator::Unreachable => panic!("a call has returned that never should"),
            Operator::Pass => return Ok(Vec::new()),
        };
        Ok(vec![result])
    }

    fn print(&mut self, text: &[u8]) -> Result<(), Exit> {
        if self.is_gammaplex {
            return text
                .iter()
                .try_for_each(|&code| self.push([code.into()]).and(self.perform("r")));
        }
        // What lies on the machine's stack may not be what ends the text, but drawing may read it.
        let is_ended = !(1.0..=255.0).contains(&self.machine.value("s0").unwrap());
        self.push((!is_ended).then_some(0.0))?;
        self.push(text.iter().rev().map(|&code| code.into()))?;
        self.perform("O")?;
        if is_ended { Ok(()) } else { self.edit(Edit::Pop) }
    }

    fn builtin(&mut self, name: &str, operands: &[Expr]) -> Result<Vec<f64>, Exit> {
        fn ready<T>(read: Read<T>) -> Result<T, Exit> {
            if let Read::Ready(value) = read { Ok(value) } else { Err(Exit::End) }
        }
        if let ("print", [Expr::Text(text)]) = (name, operands) {
            return self.print(text).map(|()| Vec::new());
        }
        let mut values = self.numbers(operands)?;
        let ports = self.machine.ports_mut();
        match (name, self.is_gammaplex) {
            ("sqrt", _) => return Ok(vec![values[0].sqrt()]),
            ("cos", _) => return Ok(vec![values[0].cos()]),
            ("int", _) => return Ok(vec![integer(values[0]) as f64]),
            ("pow", _) => return Ok(vec![values[0].powf(values[1])]),
            ("read_character", _) => return Ok(vec![ready(ports.read_byte())?.into()]),
            ("read_number", true) => return Ok(vec![ready(ports.read_number())?]),
            ("read_string", true) => {
                let line = ready(ports.read_line())?.into_iter().rev();
                return self.push([0].into_iter().chain(line).map(f64::from)).map(|()| Vec::new());
            }
            ("cell", false) => values.push(0.0),
            // These name the registers or stacks that they read.
            ("resize" | "pixel", true) => values.clear(),
            _ if name.starts_with("draw_") => values.clear(),
            _ => {}
        }
        let table = if self.is_gammaplex { GAMMAPLEX } else { OMEGAPLEX };
        let row = table.split(", ").find_map(|row| row.strip_prefix(name)?.strip_prefix(' '));
        let (symbol, count) = row.and_then(|row| row.split_once(' ')).expect(name);
        self.push(values.into_iter().rev())?;
        self.perform(symbol)?;
        let mut results: Vec<f64> = (0..count.parse().unwrap()).map(|_| self.pop()).collect();
        if name == "pixel" {
            results.reverse();
        } else if name == "redraw" && !move_mouse(&mut *self.machine, &mut self.frames_left) {
            return Err(Exit::End);
        }
        Ok(results)
    }
}
