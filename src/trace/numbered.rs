//! The pages of numeric ids, in a hash table with linear probing.
//!
//! Whether an id is known is as good as random, so a general table mispredicts a branch and then waits for memory, at
//! each request in turn. This one looks at the home slots of many ids without branching, and the waits overlap.

use std::hash::{BuildHasher, RandomState};

use crate::paging::Page;

/// Ids whose home slots are looked at together.
const GROUP: usize = 256;

/// There are at least this many slots for each id, so that most probes end at once.
const SPARSENESS: usize = 3;

/// Packed, because the time goes on waiting for these to come from memory.
#[derive(Clone, Copy, Default)]
#[repr(C, packed(4))]
struct Owner {
    number: u64,
    /// 0 if no numeric id has this name.
    weight: u32,
}

pub(super) struct Numbered {
    /// A power of two of indices into `owners`.
    slots: Vec<u32>,
    /// The id of each name, one place later. The first has no id, and empty slots point to it.
    owners: Vec<Owner>,
    len: usize,
    /// Random, so that a trace cannot be made to collide.
    seed: u64,
}

impl Default for Numbered {
    fn default() -> Self {
        Self { slots: vec![0], owners: vec![Owner::default()], len: 0, seed: RandomState::new().hash_one(()) }
    }
}

/// Replaces `places` with those at which `flags` is true. It never branches on a flag.
#[inline(always)]
pub(super) fn places_where(flags: impl ExactSizeIterator<Item = bool>, places: &mut Vec<u32>) {
    places.resize(flags.len(), 0);
    let (room, mut count) = (&mut places[..], 0);
    for (place, flag) in flags.enumerate() {
        room[count] = place as u32;
        count += usize::from(flag);
    }
    places.truncate(count);
}

impl Numbered {
    pub(super) fn len(&self) -> usize {
        self.len
    }

    #[inline(always)]
    fn home(&self, number: u64) -> usize {
        let scramble = |bits: u64| (bits ^ bits >> 32).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        scramble(scramble(number ^ self.seed)).rotate_left(32) as usize & (self.slots.len() - 1)
    }

    /// The slot that has the number, or the empty one where it belongs.
    #[inline(always)]
    fn probe(&self, number: u64, mut slot: usize) -> usize {
        while self.slots[slot] != 0 && { self.owners[self.slots[slot] as usize].number } != number {
            slot = (slot + 1) & (self.slots.len() - 1);
        }
        slot
    }

    #[inline(always)]
    fn assign(&mut self, slot: usize, number: u64, page: Page) -> Page {
        let index = page.index() + 1;
        if self.owners.len() <= index {
            self.owners.resize(index + 1, Owner::default());
        }
        (self.slots[slot], self.owners[index]) = (index as u32, Owner { number, weight: page.weight() });
        page
    }

    #[inline(always)]
    fn page_from(&mut self, home: usize, number: u64, new: impl FnOnce() -> Page) -> Page {
        let slot = self.probe(number, home);
        match self.slots[slot] {
            0 => {
                self.len += 1;
                self.assign(slot, number, new())
            }
            index => Page::new(index - 1, self.owners[index as usize].weight),
        }
    }

    /// The number's page, which `new` gives if it has none.
    #[inline]
    pub(super) fn page(&mut self, number: u64, new: impl FnOnce() -> Page) -> Page {
        self.reserve(1);
        self.page_from(self.home(number), number, new)
    }

    /// Gives a known number another page, and returns that.
    pub(super) fn replace(&mut self, number: u64, page: Page) -> Page {
        let slot = self.probe(number, self.home(number));
        self.owners[self.slots[slot] as usize].weight = 0;
        self.assign(slot, number, page)
    }

    /// Appends what [`Self::page`] gives for each number, when every page has weight 1.
    pub(super) fn extend_unsized(&mut self, pages: &mut Vec<Page>, numbers: &[u64], mut new: impl FnMut() -> Page) {
        let (mut homes, mut indices, mut strays) = ([0; GROUP], [0; GROUP], Vec::new());
        for numbers in numbers.chunks(GROUP) {
            self.reserve(GROUP);
            for ((home, index), &number) in homes.iter_mut().zip(&mut indices).zip(numbers) {
                *home = self.home(number);
                *index = self.slots[*home];
            }
            let is_stray = |(&index, &number)| (index == 0) | (self.owners[index as usize].number != number);
            places_where(indices.iter().zip(numbers).map(is_stray), &mut strays);
            for place in strays.iter().map(|&place| place as usize) {
                indices[place] = self.page_from(homes[place], numbers[place], &mut new).id() + 1;
            }
            pages.extend(indices[..numbers.len()].iter().map(|index| Page::unit(index - 1)));
        }
    }

    #[inline]
    fn reserve(&mut self, more: usize) {
        if SPARSENESS * (self.len + more) > self.slots.len() {
            self.rehash((SPARSENESS * (self.len + more)).next_power_of_two());
        }
    }

    /// Drops the ids whose names are not kept.
    pub(super) fn retain(&mut self, is_kept: &[bool]) {
        self.owners[1..].iter_mut().zip(is_kept).for_each(|(owner, &is_kept)| owner.weight *= u32::from(is_kept));
        self.rehash(self.slots.len());
    }

    #[inline(never)]
    fn rehash(&mut self, slots: usize) {
        let mut indices = Vec::new();
        places_where(self.owners.iter().map(|owner| owner.weight > 0), &mut indices);
        self.slots.clear();
        self.slots.resize(slots, 0);
        self.len = indices.len();
        for index in indices {
            let number = self.owners[index as usize].number;
            let slot = self.probe(number, self.home(number));
            self.slots[slot] = index;
        }
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashMap;

    use proptest::collection::vec;
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(crate::testing::seeded(64))]

        #[test]
        fn it_is_a_map(rounds in vec((vec(0u64..200, 0..300), 1u32..5), 1..6), shift in 0u32..57) {
            let (mut table, mut map, mut names) = (Numbered::default(), HashMap::new(), 0);
            for (numbers, stride) in rounds {
                for number in numbers.into_iter().map(|number| number << shift) {
                    let new = Page::new(names, 1 + names % 3);
                    prop_assert_eq!(table.page(number, || new), *map.entry(number).or_insert(new));
                    if names % 7 == 0 {
                        map.insert(number, table.replace(number, Page::unit(names + 1)));
                    }
                    names += 2;
                }
                table.retain(&(0..names).map(|name| name % stride == 0).collect::<Vec<_>>());
                map.retain(|_, page| page.id() % stride == 0);
                prop_assert_eq!(table.len(), map.len());
            }
        }
    }
}
