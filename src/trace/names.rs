//! Gives each id in a trace a small page name, and takes names back once no algorithm remembers them.

use std::hash::BuildHasher;

use hashbrown::{DefaultHashBuilder, HashTable};

use super::Id;
use super::numbered::{Numbered, places_where};
use crate::paging::Page;

/// The page of each id in use. Names depend on the order of calls alone, never on hashes, so a seeded run repeats.
#[derive(Default)]
pub(super) struct Names {
    numeric: Numbered,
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
        match id {
            Id::Number(number) => {
                let page = numeric.page(number, || pool.page(weight));
                if page.weight() != weight && replace() { numeric.replace(number, pool.page(weight)) } else { page }
            }
            Id::Text(text) => {
                let entry =
                    textual.entry(hasher.hash_one(text), |entry| *entry.0 == *text, |entry| hasher.hash_one(&entry.0));
                let new = || {
                    *text_bytes += text.len();
                    (text.into(), pool.page(weight))
                };
                let page = &mut entry.or_insert_with(new).into_mut().1;
                if page.weight() != weight && replace() {
                    *page = pool.page(weight);
                }
                *page
            }
        }
    }

    /// Appends the pages of these numeric ids, in a trace without sizes, as [`Self::page`] would give them.
    pub(super) fn extend_unsized(&mut self, pages: &mut Vec<Page>, numbers: &[u64]) {
        self.numeric.extend_unsized(pages, numbers, || self.pool.page(1));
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
        self.numeric.retain(&is_kept);
        self.textual.retain(|(_, page)| is_kept[page.index()]);
        self.text_bytes = self.textual.iter().map(|(text, _)| text.len()).sum();
        self.has_forgotten |= self.numeric.len() + self.textual.len() < ids_before;
        places_where(is_kept.iter().map(|is_kept| !is_kept), &mut self.pool.free);
        self.pool.free.reverse();
    }
}

#[cfg(test)]
mod tests {
    use proptest::collection::vec;
    use proptest::prelude::*;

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

    #[test]
    fn a_page_that_changed_size_does_not_get_its_id_back() {
        let mut names = Names::default();
        let [old, new] = [1, 2].map(|size| names.page(Id::Number(7), size, || true));
        names.keep_only([old]);
        assert_eq!(names.page(Id::Number(7), 1, || true), Page::unit(new.id()));
    }

    proptest! {
        #![proptest_config(crate::testing::seeded(64))]

        #[test]
        fn a_batch_gets_the_names_that_single_requests_get(rounds in vec((vec(0u64..90, 0..600), 1u32..5), 1..8)) {
            let (mut batched, mut plain) = (Names::default(), Names::default());
            for (numbers, stride) in rounds {
                let mut pages = Vec::new();
                batched.extend_unsized(&mut pages, &numbers);
                let expected: Vec<_> = numbers.iter().map(|&number| plain.page(Id::Number(number), 1, || true)).collect();
                prop_assert_eq!(&pages, &expected);
                for names in [&mut batched, &mut plain] {
                    names.page(Id::Text(b"x"), 1, || true);
                    names.keep_only(pages.iter().copied().filter(|page| page.id() % stride == 1));
                }
            }
        }
    }
}
