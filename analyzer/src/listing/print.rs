//! Writes the trees of a program's routines out as indented lines.

use gpx_vm::{Class, Language, char_of};

use super::{
    ListingLine,
    code::{BasicBlockId, Case, Operator, Routine, RoutineId, Statement},
    spelling::Spelling,
    tree::Node,
};
use crate::{Names, tracer::Step};

pub(super) const INDENT: &str = "    ";

pub(super) struct Printer<'a> {
    pub lines: Vec<ListingLine>,
    spelling: Spelling,
    language: &'a dyn Language,
    depth: usize,
    /// Counts the runs of lines that have no branch or join between them.
    run: usize,
    /// The loops and labels of this routine that have been given numbers, in that order.
    named_loops: Vec<BasicBlockId>,
    labels: Vec<BasicBlockId>,
    innermost: Option<BasicBlockId>,
}

fn numbered(word: &str, known: &mut Vec<BasicBlockId>, id: BasicBlockId) -> String {
    let index = known.iter().position(|&own| own == id).unwrap_or_else(|| {
        known.push(id);
        known.len() - 1
    });
    if index == 0 { word.into() } else { format!("{word}{}", index + 1) }
}

/// Whether a loop within these nodes breaks or continues the loop with this header.
fn reaches_out(nodes: &[Node], header: BasicBlockId, is_nested: bool) -> bool {
    nodes.iter().any(|node| match node {
        Node::Break(own) | Node::Continue(own) => is_nested && *own == header,
        _ => {
            let is_nested = is_nested || matches!(node, Node::Loop(..));
            node.bodies().into_iter().any(|body| reaches_out(body, header, is_nested))
        }
    })
}

impl<'a> Printer<'a> {
    pub fn new(spelling: Spelling, language: &'a dyn Language) -> Self {
        let (lines, named_loops, labels) = Default::default();
        Self { lines, spelling, language, depth: 0, run: 0, named_loops, labels, innermost: None }
    }

    pub fn routine(&mut self, id: RoutineId, routine: &Routine, tree: &[Node], names: &Names) {
        let declared = names.target(routine.entry).and_then(|target| target.effect.as_ref());
        let parameters = self.spelling.enter(routine, declared.map_or(&[], |own| &own.inputs));
        (self.named_loops, self.labels) = Default::default();
        if id == RoutineId::START {
            return self.nodes(tree);
        }
        let results = match (routine.results, declared.map(|own| &own.outputs)) {
            (0, _) => String::new(),
            (count, Some(outputs)) if outputs.len() == count => {
                format!(" -> {}", outputs.join(", "))
            }
            (1, _) => " -> 1 value".into(),
            (count, _) => format!(" -> {count} values"),
        };
        let name = &self.spelling.routines[id];
        let header = format!("sub {name}({}){results}:", parameters.join(", "));
        self.lines.push(ListingLine::default());
        self.lines.push(ListingLine::new(0, &header, vec![routine.entry]));
        self.body(tree);
    }

    fn line(&mut self, text: &str, steps: &[Step]) {
        let acts = |step: &&Step| !matches!(step.class, Class::Nothing | Class::Flow);
        let first = steps.iter().find(acts).or(steps.iter().rfind(|step| step.byte != b' '));
        self.lines.push(ListingLine {
            breakpoint: first.map(|step| step.cell),
            run: Some(self.run).filter(|_| !steps.is_empty()),
            ..ListingLine::new(self.depth, text, steps.iter().map(|step| step.cell).collect())
        });
    }

    fn body(&mut self, nodes: &[Node]) {
        let start = self.lines.len();
        (self.depth, self.run) = (self.depth + 1, self.run + 1);
        self.nodes(nodes);
        if self.lines.len() == start {
            self.line("pass", &[]);
        }
        (self.depth, self.run) = (self.depth - 1, self.run + 1);
    }

    fn test(&mut self, keyword: &str, test: &Statement) {
        let condition = self.spelling.condition(&test.value);
        self.line(&format!("{keyword} {condition}:"), &test.steps);
    }

    fn nodes(&mut self, nodes: &[Node]) {
        for node in nodes {
            match node {
                Node::Do(statement) => {
                    let is_pass = matches!(statement.operator(), Some(Operator::Pass));
                    if !is_pass || nodes.len() == 1 {
                        let text = self.spelling.statement(statement);
                        self.line(&text, &statement.steps);
                    }
                }
                Node::If(test, then, otherwise) => self.branch(test, then, otherwise),
                Node::Match(test, arms) => self.choice(test, arms),
                Node::Loop(header, test, body) => self.repeat(*header, test.as_ref(), body),
                Node::Break(header) => self.leave("break", *header),
                Node::Continue(header) => self.leave("continue", *header),
                Node::Label(id) => {
                    let label = numbered("label", &mut self.labels, *id);
                    self.line(&format!("{label}:"), &[]);
                    self.run += 1;
                }
                Node::Goto(id) => {
                    let label = numbered("label", &mut self.labels, *id);
                    self.line(&format!("goto {label}"), &[]);
                }
            }
        }
    }

    fn branch(&mut self, test: &Statement, then: &[Node], mut otherwise: &[Node]) {
        self.test("if", test);
        self.body(then);
        while let [Node::If(test, then, rest)] = otherwise {
            self.test("else if", test);
            self.body(then);
            otherwise = rest;
        }
        if !otherwise.is_empty() {
            self.line("else:", &[]);
            self.body(otherwise);
        }
    }

    fn choice(&mut self, test: &Statement, arms: &[(Case, Vec<Node>)]) {
        self.test("match", test);
        self.depth += 1;
        let turns = test.value.operands().len() == 3;
        for (case, body) in arms {
            let case = match *case {
                Case::Lands(ip) if turns => {
                    format!("{} {}", self.language.shown(ip.cell), ip.heading)
                }
                Case::Lands(ip) => self.language.shown(ip.cell).to_string(),
                Case::Holds(code) => format!("{:?}", char_of(code)),
                Case::Other => "_".into(),
            };
            self.line(&format!("case {case}:"), &[]);
            self.body(body);
        }
        self.depth -= 1;
    }

    fn repeat(&mut self, header: BasicBlockId, test: Option<&Statement>, body: &[Node]) {
        let name = match reaches_out(body, header, false) {
            true => numbered("outer", &mut self.named_loops, header) + ": ",
            false => String::new(),
        };
        self.run += 1;
        match test {
            Some(test) => self.test(&format!("{name}while"), test),
            None => self.line(&format!("{name}loop:"), &[]),
        }
        let outer = self.innermost.replace(header);
        self.body(body);
        self.innermost = outer;
    }

    fn leave(&mut self, keyword: &str, header: BasicBlockId) {
        let text = match self.innermost == Some(header) {
            true => keyword.into(),
            false => format!("{keyword} {}", numbered("outer", &mut self.named_loops, header)),
        };
        self.line(&text, &[]);
    }
}
