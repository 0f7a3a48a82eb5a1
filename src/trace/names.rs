//! Gives each id in a trace a small page name, and takes names back once no algorithm remembers them.

use std::hash::BuildHasher;

use hashbrown::{DefaultHashBuilder, HashTable};

use super::Id;
use crate::paging::Page;

/// The page of each id in use. Names depend on the order of calls alone, never on hashes, so a seeded run repeats.
#[derive(Default)]
pub(super) struct Names {
    numeric: HashTable<(u64, Page)>,
    textual: HashTable<(Box<[u8]>, Page)>,
    hasher: DefaultHashBuilder,
    pool: Pool,
    text_bytes: usize,
    has_forgotten: bool,
}

#[derive(Default)]
struct Pool {
    /// The unused names below `issued`, the least last.
    free: Vec<u32>,
    issued: u32,
}

impl Pool {
    #[inline]
    fn page(&mut self, weight: u32) -> Page {
        let name = self.free.pop().unwrap_or_else(|| {
            self.issued += 1;
            self.issued - 1
        });
        Page::new(name, weight)
    }
}

impl Names {
    /// The page of `id`, which gets this weight if it is new. If it had another weight, `replace` is asked whether it
    /// becomes a new page. The caller keeps [`Self::in_use`] well below `u32::MAX`.
    #[inline]
    pub(super) fn page(&mut self, id: Id<'_>, weight: u32, replace: impl FnOnce() -> bool) -> Page {
        let Self { numeric, textual, hasher, pool, text_bytes, .. } = self;
        let page = match id {
            Id::Number(number) => {
                let hash = hasher.hash_one(number);
                match numeric.find_mut(hash, |entry| entry.0 == number) {
                    Some((_, page)) => page,
                    None => {
                        let page = pool.page(weight);
                        numeric.insert_unique(hash, (number, page), |entry| hasher.hash_one(entry.0));
                        return page;
                    }
                }
            }
            Id::Text(text) => {
                let entry =
                    textual.entry(hasher.hash_one(text), |entry| *entry.0 == *text, |entry| hasher.hash_one(&entry.0));
                let new = || {
                    *text_bytes += text.len();
                    (text.into(), pool.page(weight))
                };
                &mut entry.or_insert_with(new).into_mut().1
            }
        };
        if page.weight() != weight && replace() {
            *page = pool.page(weight);
        }
        *page
    }

    /// How many names are taken.
    pub(super) fn in_use(&self) -> usize {
        self.pool.issued as usize - self.pool.free.len()
    }

    /// The total length of the ids that are stored as text.
    pub(super) fn text_bytes(&self) -> usize {
        self.text_bytes
    }

    /// Whether any id has been dropped.
    pub(super) fn has_forgotten(&self) -> bool {
        self.has_forgotten
    }

    /// Forgets every id whose page is not among `kept`. Such an id is a new page if it comes again.
    pub(super) fn keep_only(&mut self, kept: impl IntoIterator<Item = Page>) {
        let ids_before = self.numeric.len() + self.textual.len();
        let mut is_kept = vec![false; self.pool.issued as usize];
        kept.into_iter().for_each(|page| is_kept[page.index()] = true);
        // Most entries go. Emptying the table is faster than removing them, and leaves no tombstones.
        let survivors: Vec<_> = self.numeric.iter().copied().filter(|(_, page)| is_kept[page.index()]).collect();
        self.numeric.clear();
        let hash = |entry: &(u64, Page)| self.hasher.hash_one(entry.0);
        for entry in survivors {
            self.numeric.insert_unique(hash(&entry), entry, hash);
        }
        self.textual.retain(|(_, page)| is_kept[page.index()]);
        self.text_bytes = self.textual.iter().map(|(text, _)| text.len()).sum();
        self.has_forgotten |= self.numeric.len() + self.textual.len() < ids_before;
        self.pool.free.clear();
        self.pool.free.extend((0..self.pool.issued).rev().filter(|&name| !is_kept[name as usize]));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_kept_page_keeps_its_name_and_the_others_are_reused() {
        let mut names = Names::default();
        let ids = [Id::Number(7), Id::Text(b"07"), Id::Number(8), Id::Text(b"x")];
        let pages = ids.map(|id| names.page(id, 1, || true));
        assert_eq!(pages.map(Page::id), [0, 1, 2, 3]);
        names.keep_only([pages[1], pages[2]]);
        let again = [ids[1], ids[2], ids[3], ids[0], Id::Number(9)].map(|id| names.page(id, 1, || true));
        assert_eq!(again.map(Page::id), [1, 2, 0, 3, 4]);
        assert_eq!(names.page(ids[2], 9, || false), pages[2]);
        assert_eq!(names.page(ids[2], 9, || true), Page::new(5, 9));
    }
}
