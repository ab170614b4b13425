//! Random structured programs: branches, loops with early exits, and subroutines, joined by jumps.

use proptest::{collection::vec, prelude::*, sample::select};

/// A language's pieces, parted by spaces.
pub(super) struct Syntax {
    values: &'static str,
    unary: &'static str,
    binary: &'static str,
    /// These pop one value.
    uses: &'static str,
    /// Some of these change the stack's height.
    actions: &'static str,
    origin: usize,
    jump: &'static str,
    drop: &'static str,
    count_down: &'static str,
    call: &'static str,
    /// What a subroutine of one parameter and one result opens and closes with.
    enter: &'static str,
    leave: &'static str,
    end: &'static str,
}

pub(super) const GAMMAPLEX: Syntax = Syntax {
    values: "0# 1# 3# 40# 2.5# 16]( 17]( 18]( ( u( w k k K9* 0J [ y 0]( MD XP++",
    unary: "! _ \" ' o w* 7& 1XT 3&20+]( 16]w) w17]) n+nnH+-",
    binary: "+ - * : % & | x = , s- W,** sD 64XT",
    uses: "iD iD fD r D ) 16]) 17]) 18]) 0]) 1]) 5]) 6]) 2]) ] 3&a w16])iD",
    actions: "0X\"ab\"XXSXrD 0X\"c\"XXwXrDXrD P L B F R u d K99*1])1](0])P 1a{s} {} 17#16#2A 16](17](16])17]) \
        s z 7# D 0X\"hi\"X XrD k$ 2#k+Xs",
    origin: 0,
    jump: "G",
    drop: "D",
    count_down: "'w0,",
    call: "XG",
    enter: "",
    leave: "Xg",
    end: "iDiDRE",
};

pub(super) const OMEGAPLEX: Syntax = Syntax {
    values: "0# 1# 3# 40# ' y 0#1j 0#1j 0#9J 0#0n S w",
    unary: "! V v R y* 7& 1M",
    binary: "+ - * : % & | X = _ 1#2[- 29M 31M",
    uses: "o o o d 5)d",
    actions: "0\"ab\"~Od 0\"c\"`OdOd p l b @ 3s'y9#1s 2s40y1s 9s1s >< 1#3] 7# d 0#1jY 1kO",
    origin: 1,
    jump: "g",
    drop: "d",
    count_down: "vy0_",
    call: "G",
    enter: "1#4]",
    leave: "1#4[1#3[1#2[VB",
    end: "oo@Z",
};

#[derive(Clone, Debug)]
enum Code {
    Plain(String),
    If(String, Vec<Code>, Vec<Code>),
    /// With its counter on the stack.
    Repeat(u8, Vec<Code>),
    While(String, Vec<Code>),
    /// Leaves so many loops, or all that are open, or else the subroutine.
    BreakIf(String, usize),
    Call(usize, String, String),
}

fn one_of(pieces: &'static str) -> impl Strategy<Value = String> + Clone {
    select(pieces.split(' ').map(String::from).collect::<Vec<_>>())
}

fn codes(syntax: &'static Syntax) -> impl Strategy<Value = Vec<Code>> {
    let value = one_of(syntax.values).prop_recursive(3, 6, 2, |inner| {
        prop_oneof![
            (inner.clone(), one_of(syntax.unary)).prop_map(|(a, op)| format!("{a}#{op}")),
            (inner.clone(), inner, one_of(syntax.binary))
                .prop_map(|(a, b, op)| format!("{a}#{b}#{op}")),
        ]
    });
    let simple = prop_oneof![
        5 => (value.clone(), one_of(syntax.uses)).prop_map(|(value, op)| Code::Plain(format!("{value}#{op}"))),
        3 => one_of(syntax.actions).prop_map(Code::Plain),
        1 => (value.clone(), 0..2usize).prop_map(|(test, loops)| Code::BreakIf(test, loops)),
        1 => (0..2usize, value.clone(), one_of(syntax.uses)).prop_map(|(to, a, op)| Code::Call(to, a, op)),
    ];
    let code = simple.prop_recursive(3, 12, 3, move |inner| {
        let (body, coin) = (vec(inner, 0..4), if syntax.origin == 0 { "k" } else { "0#1j" });
        prop_oneof![
            3 => (value.clone(), body.clone(), body.clone()).prop_map(|(test, a, b)| Code::If(test, a, b)),
            2 => (1..4u8, body.clone()).prop_map(|(times, body)| Code::Repeat(times, body)),
            1 => body.prop_map(move |body| Code::While(coin.into(), body)),
        ]
    });
    vec(code, 1..5)
}

pub(super) fn programs(syntax: &'static Syntax) -> impl Strategy<Value = String> {
    [codes(syntax), codes(syntax), codes(syntax)].prop_map(move |routines| {
        // The first rows are the entries: the start, and then the subroutines.
        let mut writer = Writer { syntax, rows: vec![String::new(); 3], row: 0, exits: Vec::new() };
        for (index, routine) in routines.iter().enumerate() {
            writer.row = index;
            writer.write(if index == 0 { "" } else { syntax.enter });
            writer.exits = vec![writer.new_row()];
            writer.all(routine, index);
            writer.go_on_at(writer.exits[0]);
            writer.write(if index == 0 { syntax.end } else { syntax.leave });
        }
        writer.rows.join("\n")
    })
}

struct Writer {
    syntax: &'static Syntax,
    rows: Vec<String>,
    row: usize,
    /// The rows that follow the routine and each open loop.
    exits: Vec<usize>,
}

impl Writer {
    fn write(&mut self, code: &str) {
        self.rows[self.row] += &format!("{code}#");
    }

    fn new_row(&mut self) -> usize {
        self.rows.push(String::new());
        self.rows.len() - 1
    }

    fn place(&self, row: usize) -> String {
        format!("{}#{}", row + self.syntax.origin, self.syntax.origin)
    }

    fn jump(&mut self, row: usize) {
        self.write(&format!("{}{}", self.place(row), self.syntax.jump));
    }

    fn go_on_at(&mut self, row: usize) {
        self.jump(row);
        self.row = row;
    }

    fn jump_if(&mut self, test: &str, row: usize) {
        let Syntax { jump, drop, origin, .. } = self.syntax;
        let under = if *origin == 0 { "z" } else { "1#3]" };
        self.write(&format!("{test}#{}#{under}?{jump}{drop}{drop}", self.place(row)));
    }

    fn all(&mut self, codes: &[Code], routine: usize) {
        codes.iter().for_each(|code| self.one(code, routine));
    }

    fn one(&mut self, code: &Code, routine: usize) {
        match code {
            Code::Plain(code) => self.write(code),
            Code::If(test, then, otherwise) => {
                let (taken, end) = (self.new_row(), self.new_row());
                self.jump_if(test, taken);
                self.all(otherwise, routine);
                self.jump(end);
                self.row = taken;
                self.all(then, routine);
                self.go_on_at(end);
            }
            Code::Repeat(times, body) => {
                self.write(&times.to_string());
                let (top, end) = self.open_loop();
                self.all(body, routine);
                self.jump_if(self.syntax.count_down, top);
                self.exits.pop();
                self.go_on_at(end);
                self.write(self.syntax.drop);
            }
            Code::While(test, body) => {
                let (top, end) = self.open_loop();
                self.jump_if(test, end);
                self.all(body, routine);
                self.jump(top);
                self.exits.pop();
                self.row = end;
            }
            Code::BreakIf(test, loops) => {
                self.jump_if(test, self.exits[self.exits.len().saturating_sub(1 + loops)])
            }
            // A subroutine calls itself only on the toss of a coin, so that it ends.
            Code::Call(callee, argument, op) => {
                let (entry, end) = ((1 + callee).max(routine), self.new_row());
                if entry == routine {
                    self.jump_if(if self.syntax.origin == 0 { "K.2," } else { "0#4j" }, end);
                }
                self.write(&format!("{argument}#{}{}#{op}", self.place(entry), self.syntax.call));
                self.go_on_at(end);
            }
        }
    }

    fn open_loop(&mut self) -> (usize, usize) {
        let (top, end) = (self.new_row(), self.new_row());
        self.go_on_at(top);
        self.exits.push(end);
        (top, end)
    }
}
