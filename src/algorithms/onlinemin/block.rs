//! A short stretch of the list L, as one bit for each slot.

use super::tree::Summary;

/// The v-values of a stretch.
#[derive(Clone, Copy, PartialEq)]
pub struct Balance {
    pub sum: i32,
    /// The least prefix sum, the empty one included.
    pub lowest: i32,
}

impl Balance {
    #[inline(always)]
    const fn then(self, later: Self) -> Self {
        let shifted = self.sum + later.lowest;
        Self { sum: self.sum + later.sum, lowest: if shifted < self.lowest { shifted } else { self.lowest } }
    }
}

impl Summary for Balance {
    const EMPTY: Self = Self { sum: 0, lowest: 0 };

    #[inline(always)]
    fn join(self, later: Self) -> Self {
        self.then(later)
    }
}

/// The balance of four slots, by their four delimiter bits and then their four cached bits.
static FOUR_SLOTS: [Balance; 256] = {
    let (mut table, mut step) = ([Balance::EMPTY; 256], 0);
    while step < 4 * 256 {
        let (bits, slot) = (step / 4, step % 4);
        let v = (bits >> slot & 1) as i32 - (bits >> (slot + 4) & 1) as i32;
        table[bits] = table[bits].then(Balance { sum: v, lowest: if v < 0 { v } else { 0 } });
        step += 1;
    }
    table
};

/// Bit i of each field is about the block's slot i. A cached page, or one with a delimiter, is in the support.
#[derive(Clone, Copy, Default)]
pub struct Block {
    pub support: u32,
    pub cached: u32,
    pub delimiters: u32,
}

/// The places of the set bits, lowest first.
#[inline(always)]
pub fn places(mut bits: u32) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let place = bits.trailing_zeros() as usize;
        bits &= bits.checked_sub(1)?;
        Some(place)
    })
}

impl Block {
    /// Only its slots up to and including this one.
    #[inline(always)]
    pub fn through(self, place: usize) -> Self {
        let mask = u32::MAX >> (31 - place);
        Self { support: self.support & mask, cached: self.cached & mask, delimiters: self.delimiters & mask }
    }

    /// The sum of the v-values before this place.
    #[inline(always)]
    pub fn sum_before(self, place: usize) -> i32 {
        let count = |bits: u32| (bits & !(u32::MAX << place)).count_ones() as i32;
        count(self.delimiters) - count(self.cached)
    }

    /// The balance of all its slots.
    #[inline(always)]
    pub fn balance(self) -> Balance {
        // Each byte of these two words is the index of one group of four slots.
        let even = self.delimiters & 0x0f0f_0f0f | (self.cached & 0x0f0f_0f0f) << 4;
        let odd = (self.delimiters & 0xf0f0_f0f0) >> 4 | self.cached & 0xf0f0_f0f0;
        let four = |word: u32, byte: usize| FOUR_SLOTS[usize::from(word.to_le_bytes()[byte])];
        let eight = |byte| four(even, byte).then(four(odd, byte));
        eight(0).then(eight(1)).then(eight(2).then(eight(3)))
    }

    /// The first place from `from` on after which `sum`, the prefix sum before that place, has fallen to 0.
    #[inline(always)]
    pub fn find_zero(self, from: usize, sum: &mut i32) -> Option<usize> {
        places((self.delimiters ^ self.cached) >> from << from | 1 << from).find(|&place| {
            *sum += (self.delimiters >> place & 1) as i32 - (self.cached >> place & 1) as i32;
            *sum <= 0
        })
    }
}
