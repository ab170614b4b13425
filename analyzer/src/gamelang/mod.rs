//! The analysis of Gamelang: every way that the player can take through a level.

mod explore;
mod rules;
mod traps;
mod values;

use std::sync::Arc;

use gpx_vm::{
    Cell, Edit, Heading, Ip, Language, Source,
    gamelang::{Direction, Tile},
};

use self::explore::Paths;
use crate::{Analysis, Diagnostic, Flow, Hover, languages::Support};

pub(crate) static SUPPORT: Support = Support {
    ids: &["gamelang"],
    analyze: |language, source, cancel| {
        let paths = Paths::explore(source.grid(), cancel)?;
        Ok(Arc::new(GamelangAnalysis { language, source, paths }))
    },
    rules: &[rules::ALL],
};

struct GamelangAnalysis {
    language: &'static dyn Language,
    source: Arc<Source>,
    paths: Paths,
}

impl Analysis for GamelangAnalysis {
    fn language(&self) -> &'static dyn Language {
        self.language
    }

    fn source(&self) -> &Source {
        &self.source
    }

    fn flow(&self) -> &Flow {
        &self.paths.flow
    }

    fn findings(&self) -> Vec<Diagnostic> {
        rules::check(&self.source, &self.paths)
    }

    fn hover(&self, cell: Cell) -> Option<Hover> {
        let (flow, symbol) = (self.flow(), self.source.grid().get(cell));
        let tile = Tile::acting(symbol);
        if tile == Tile::Air && !flow.traced(cell) {
            return None;
        }
        let mut hover = Hover::of(flow, cell, symbol, tile.instruction());
        hover.list("Goes to", &self.definitions(cell));
        hover.place(cell, flow.mark(cell).entered.iter());
        if let Some(values) = self.paths.values.get(&cell) {
            hover.fact("Coins", values.coins);
            hover.fact("Remembered", values.remembered);
            match [true, false].map(|holds| values.assuming(tile, holds).is_some()) {
                [true, false] => hover.fact("Condition", "always true here"),
                [false, true] if tile.is_condition() => hover.fact("Condition", "never true here"),
                _ => {}
            }
        }
        Some(hover)
    }

    /// Levels are typed along their floors, so this is the way that the player walks.
    fn heading_at(&self, cell: Cell) -> Heading {
        let entered = self.flow().mark(cell).entered.iter().next();
        let walks_left = entered.map(Direction::of) == Some(Direction::Left);
        if walks_left { Heading::West } else { Heading::East }
    }

    fn after_typing(&self, at: Ip, symbol: char) -> Ip {
        let tile = Tile::acting(symbol);
        if tile == Tile::Drop {
            return Ip { cell: at.cell.toward(Heading::South).toward(Heading::South), ..at };
        }
        let arrows = [(Tile::Right, Heading::East), (Tile::Left, Heading::West)];
        let heading =
            arrows.iter().find(|arrow| arrow.0 == tile).map_or(at.heading, |arrow| arrow.1);
        Ip::new(at.cell.toward(heading), heading)
    }

    fn entry(&self, cell: Cell) -> Vec<Edit> {
        let heading = self.flow().mark(cell).entered.iter().next().unwrap_or(Heading::East);
        let mut edits = vec![Edit::Move { to: Ip::new(cell, heading) }];
        if let Some(values) = self.paths.values.get(&cell) {
            let all =
                [("coins", values.coins), ("remembered", values.remembered), ("big", values.big)];
            edits.extend(all.into_iter().filter_map(|(name, value)| {
                Some(Edit::Set { name: name.into(), value: value.known()? as f64 })
            }));
        }
        edits
    }
}
