//! Numbers the stack programs that a run has used, so that a control state can name one in a word.

use rustc_hash::FxHashMap;

/// The default is the empty list.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct ListId(u32);

impl ListId {
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

pub struct Lists {
    lists: Vec<Vec<u32>>,
    ids: FxHashMap<Vec<u32>, ListId>,
}

impl Default for Lists {
    fn default() -> Self {
        Self { lists: vec![Vec::new()], ids: FxHashMap::from_iter([(Vec::new(), ListId(0))]) }
    }
}

impl Lists {
    pub fn intern(&mut self, list: &[u32]) -> ListId {
        if let Some(&id) = self.ids.get(list) {
            return id;
        }
        let id = ListId(self.lists.len() as u32);
        self.ids.insert(list.into(), id);
        self.lists.push(list.into());
        id
    }

    #[inline]
    pub fn get(&self, id: ListId) -> &[u32] {
        &self.lists[id.index()]
    }

    pub fn len(&self) -> usize {
        self.lists.len()
    }
}
