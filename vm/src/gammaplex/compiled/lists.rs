//! Numbers the stack programs that a run has used, so that a place can name one in a word.

use rustc_hash::FxHashMap;

pub struct Lists {
    lists: Vec<Vec<u32>>,
    numbers: FxHashMap<Vec<u32>, u32>,
}

impl Default for Lists {
    /// The empty list is number 0.
    fn default() -> Self {
        Self { lists: vec![Vec::new()], numbers: FxHashMap::from_iter([(Vec::new(), 0)]) }
    }
}

impl Lists {
    pub fn number(&mut self, list: &[u32]) -> u32 {
        if let Some(&number) = self.numbers.get(list) {
            return number;
        }
        self.numbers.insert(list.into(), self.lists.len() as u32);
        self.lists.push(list.into());
        self.lists.len() as u32 - 1
    }

    #[inline]
    pub fn get(&self, number: u32) -> &[u32] {
        &self.lists[number as usize]
    }

    pub fn len(&self) -> usize {
        self.lists.len()
    }
}
