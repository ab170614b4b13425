//! Runs every solved block once more, and turns what happens into a [`Trace`].

use std::sync::Arc;

use gpx_vm::{Cell, Language, Rect, Source};
use index_vec::index_vec;

use super::{
    blocks::{Point, completion},
    calls::CallContext,
    graph::{Graph, Transfer},
    log::{Entry, Log, Reference},
    runner::Runner,
};
use crate::{
    Cancel, Cancelled, Caveat, Flow, Jump, JumpKind,
    tracer::{
        Action, Confidence, Dialect, Event, Exit, Memory, NodeId, Purpose, StepId, Trace, Value,
        domain::code::Writes, trace::Edge,
    },
};

pub(crate) fn survey<D: Dialect>(
    language: &'static dyn Language,
    source: Arc<Source>,
    graph: Graph<D>,
    work: usize,
    cancel: &Cancel,
) -> Result<Trace<D>, Cancelled> {
    let mut trace = Trace {
        language,
        flow: Flow::new(source.grid(), D::start(source.grid())),
        source,
        names: Default::default(),
        listing: Default::default(),
        predecessors: Default::default(),
        log: Log { escaped: vec![false; graph.blocks.steps.len() * 2], ..Log::default() },
        edges: Vec::new(),
        first_edges: index_vec![0],
        returns: Vec::new(),
        confidences: index_vec![Confidence::Speculative; graph.nodes.len()],
        graph,
        work,
    };
    let mut returns = Vec::new();
    for node in trace.graph.nodes.indices() {
        cancel.check()?;
        if let Some(Exit::Return { .. }) = trace.log_node(node) {
            returns.push(node);
        }
    }
    trace.rank();
    trace.mark_paths();
    cancel.check()?;
    trace.mark_data();
    trace.list_jumps(&returns);
    trace.admit_losses();
    Ok(trace)
}

impl<D: Dialect> Trace<D> {
    fn log_node(&mut self, node: NodeId) -> Option<Exit> {
        let Self { graph, log, edges, returns, .. } = self;
        let own = &graph.nodes[node];
        let blocks = &graph.blocks;
        let runner = Runner { graph, writes: &mut Writes::new(), log: Some(log) };
        let outcome = runner.run(node, StepId::END);
        let block = &blocks.list[own.block];
        let mut note = |event| log.entries.push(Entry { node, step: block.steps.end - 1, event });
        match &outcome.exit {
            Some(Exit::Return { .. }) if own.context == CallContext::ROOT => note(Event::NoCall),
            Some(Exit::Skip(Value::Any)) => note(Event::Lost),
            _ => {}
        }
        let successors = graph.successors(node, outcome.exit.as_ref());
        let targets = successors.chunk_by(|a, b| a.0 == b.0).count();
        let in_line = |along: fn(Cell) -> i32| {
            successors.iter().all(|other| along(other.0.ip.cell) == along(successors[0].0.ip.cell))
        };
        let is_table = targets > 2 && (in_line(|cell| cell.x) || in_line(|cell| cell.y));
        // Sets may hold too much, and say neither which x goes with which y, nor when a cell has
        // been rewritten. But what is written into a cell, and an entry of a table, are meant to run.
        let is_doubtful = |point: Point| {
            let byte = |heading| graph.code.byte(point.ip.cell.toward(heading));
            let own = graph.code.byte(point.ip.cell);
            match point.choice {
                Some(choice) => choice == own || targets > 3,
                None if is_table => own == b' ' || byte(point.ip.heading.turned(4)) != b' ',
                None => targets > 2,
            }
        };
        if let Some((_, Transfer::Return(_))) = successors.first() {
            returns.push((node, outcome.state.effect));
        }
        for (index, &(point, transfer)) in successors.iter().enumerate() {
            let arrival = graph.transferred(own.context, transfer, outcome.state_for(index));
            let Some((block, (context, left))) = blocks.find(point).zip(arrival) else { continue };
            let Some(to) = graph.node_at(block, context) else { continue };
            let joined = &graph.nodes[to].state;
            let lost = left.stack.lost_in(&joined.stack).chain(left.memory.lost_in(&joined.memory));
            lost.for_each(|value| log.escape(value));
            edges.push(Edge { to, transfer, effect: outcome.effect, doubtful: is_doubtful(point) });
        }
        self.first_edges.push(self.edges.len() as u32);
        outcome.exit
    }

    /// Nodes that only an unfinished value led to have no edge now, and stay speculative.
    fn rank(&mut self) {
        let mut pending = vec![(NodeId::START, Confidence::Sure)];
        while let Some((node, confidence)) = pending.pop() {
            let speculative = self.graph.contexts.is_speculative(self.graph.nodes[node].context);
            if speculative || self.confidences[node] >= confidence {
                continue;
            }
            self.confidences[node] = confidence;
            let onward = |edge: &Edge| {
                (edge.to, if edge.doubtful { Confidence::Doubtful } else { confidence })
            };
            pending.extend(self.edges_from(node).iter().map(onward));
        }
    }

    fn mark_paths(&mut self) {
        let size = self.graph.code.size;
        for index in self.graph.blocks.list.indices() {
            let traced = self.block_confidence(index) > Confidence::Speculative;
            let block = &self.graph.blocks.list[index];
            let steps = self.graph.blocks.steps_of(&block.steps);
            for (at, step) in steps.iter().enumerate() {
                if !traced {
                    self.flow.update(step.cell, |mark| mark.possible = mark.entered.is_empty());
                    continue;
                }
                let mut left = step.heading;
                match step.action::<D>() {
                    Action::Turn(turn) => left = turn.apply(left),
                    Action::Skip(cells) => (1..=cells).for_each(|passed| {
                        let cell = size.leap(step.ip(), passed.into()).cell;
                        self.flow.update(cell, |mark| mark.skipped = true);
                    }),
                    _ => {}
                }
                let meant = at + completion::<D>(&steps[at..]).unwrap_or(0);
                self.flow.visit(step.ip(), left, steps[meant].class);
            }
        }
    }

    /// Cells that are read or written are data. With one coordinate unknown, its whole line is.
    fn mark_data(&mut self) {
        let size = self.graph.code.size;
        let mut areas: Vec<(Cell, Cell)> = Vec::new();
        for Reference { purpose, x, y, .. } in &self.log.references {
            if matches!(purpose, Purpose::Jump(_)) {
                continue;
            }
            let spans = |value: &Value, length: i32| -> Vec<(i32, i32)> {
                let at = |at: i64| at.saturating_sub(D::ORIGIN).rem_euclid(length.into()) as i32;
                let Some(named) = value.truncations() else { return vec![(0, length - 1)] };
                let named: Vec<i32> = named.into_iter().map(at).collect();
                named.chunk_by(|a, b| a + 1 == *b).map(|run| (run[0], run[run.len() - 1])).collect()
            };
            for (left, right) in spans(x, size.width) {
                let area = |(top, bottom)| (Cell::new(left, top), Cell::new(right, bottom));
                areas.extend(spans(y, size.height).into_iter().map(area));
            }
        }
        areas.sort_unstable();
        areas.dedup();
        for cell in areas.into_iter().flat_map(|(min, max)| Rect { min, max }.cells()) {
            self.flow.update(cell, |mark| mark.data = true);
        }
    }

    fn list_jumps(&mut self, returns: &[NodeId]) {
        let mut jumps: Vec<Jump> = Vec::new();
        for reference in &self.log.references {
            if let Purpose::Jump(mut kind) = reference.purpose {
                let call = self.graph.contexts.call(self.graph.nodes[reference.node].context);
                if kind == JumpKind::Return && call.is_none() {
                    kind = JumpKind::Goto;
                }
                let (from, to) = (self.step(reference.step).cell, self.cells_of(reference));
                jumps.push(Jump { from, kind, complete: to.is_some(), to: to.unwrap_or_default() });
            }
        }
        for &node in returns {
            let block = self.block_of(node);
            if self.confidences[node] > Confidence::Speculative {
                let start = |edge: &Edge| self.block_of(edge.to).start.ip.cell;
                let to = self.edges_from(node).iter().map(start).collect();
                let (from, complete) =
                    (self.step(block.steps.end - 1).cell, !self.graph.stale_returns);
                jumps.push(Jump { from, kind: JumpKind::Return, to, complete });
            }
        }
        jumps.sort_by_key(|jump| (jump.from, jump.kind));
        jumps.dedup_by(|next, kept| {
            let same = (next.from, next.kind) == (kept.from, kept.kind);
            if same {
                kept.to.append(&mut next.to);
                kept.complete &= next.complete;
            }
            same
        });
        for jump in &mut jumps {
            jump.to.sort_unstable();
            jump.to.dedup();
        }
        self.flow.jumps = jumps;
    }

    fn admit_losses(&mut self) {
        let mut caveats: Vec<Caveat> = Vec::new();
        for entry in self.log.entries.iter().filter(|entry| entry.event == Event::Lost) {
            let writes = |r: &Reference| r.step == entry.step && r.purpose == Purpose::Write;
            let message = match self.references_of(entry.node).iter().any(writes) {
                true => "the cell that this rewrites is not known",
                false => "the target of this jump is not known",
            };
            if self.confidences[entry.node] > Confidence::Speculative {
                caveats.push(Caveat { cell: self.step(entry.step).cell, message: message.into() });
            }
        }
        let lost = self.log.entries.iter().find(|entry| entry.event == Event::Lost);
        if let Some(entry) = lost.filter(|_| caveats.is_empty()) {
            caveats.push(self.speculative_loss(entry));
        }
        if let Some(cell) = self.graph.exhausted {
            let message = "the analysis ran out of its work budget here".into();
            caveats.push(Caveat { cell, message });
        }
        caveats.sort_by_key(|caveat| caveat.cell);
        caveats.dedup();
        if !caveats.is_empty() {
            self.flow.give_up();
        }
        self.flow.caveats = caveats;
    }

    /// Blames the cell that made the analysis speculate, where there is one.
    fn speculative_loss(&self, entry: &Entry) -> Caveat {
        let code = &self.graph.code;
        let starts = self.nodes(Confidence::Doubtful).map(|node| self.block_of(node).start.ip.cell);
        let mut unknown = starts.filter(|&cell| !code.value(cell).is_known());
        let (cell, message) = match unknown.next() {
            Some(cell) => (cell, "this cell is rewritten with an instruction that is not known"),
            None => (
                self.step(entry.step).cell,
                "this cannot be followed after a return that misses its call, as one does beneath 1,024 nested calls",
            ),
        };
        Caveat { cell, message: message.into() }
    }
}
