//! A queue of pages from which any member can be removed.

use super::table::grow;
use crate::paging::Page;

/// A page's neighbours, as slots. Slot 0 closes the ring, and page i lives in slot i + 1.
#[derive(Clone, Copy, Default)]
struct Link {
    older: u32,
    newer: u32,
    /// 0 while the page is not in the list.
    weight: u32,
}

/// Pages from oldest to newest, as a doubly linked ring.
#[derive(Clone)]
pub struct PageList {
    links: Vec<Link>,
    len: usize,
}

impl Default for PageList {
    fn default() -> Self {
        Self { links: vec![Link::default()], len: 0 }
    }
}

impl PageList {
    #[inline]
    fn page_in(&self, slot: u32) -> Option<Page> {
        slot.checked_sub(1).map(|id| Page::new(id, self.links[slot as usize].weight))
    }

    /// The number of pages.
    #[inline]
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether it has no page.
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// Whether it has this page.
    #[inline]
    pub fn contains(&self, page: Page) -> bool {
        self.links.get(page.index() + 1).is_some_and(|link| link.weight != 0)
    }

    /// The oldest page.
    #[inline]
    pub fn oldest(&self) -> Option<Page> {
        self.page_in(self.links[0].newer)
    }

    /// The next newer page after a member.
    #[inline]
    pub fn after(&self, page: Page) -> Option<Page> {
        self.page_in(self.links[page.index() + 1].newer)
    }

    /// Adds a page, which must be absent and have a positive weight, as the newest.
    #[inline(always)]
    pub fn push(&mut self, page: Page) {
        let slot = page.id() + 1;
        if self.links.len() <= slot as usize {
            grow(&mut self.links, slot as usize);
        }
        let newest = std::mem::replace(&mut self.links[0].older, slot);
        self.links[newest as usize].newer = slot;
        self.links[slot as usize] = Link { older: newest, newer: 0, weight: page.weight() };
        self.len += 1;
    }

    /// Removes a member.
    #[inline]
    pub fn remove(&mut self, page: Page) {
        let Link { older, newer, .. } = std::mem::take(&mut self.links[page.index() + 1]);
        self.links[older as usize].newer = newer;
        self.links[newer as usize].older = older;
        self.len -= 1;
    }

    /// Removes and returns the oldest page.
    #[inline]
    pub fn pop_oldest(&mut self) -> Option<Page> {
        self.oldest().inspect(|&page| self.remove(page))
    }

    /// The pages, oldest first.
    pub fn iter(&self) -> impl Iterator<Item = Page> + '_ {
        std::iter::successors(self.oldest(), |&page| self.after(page))
    }

    /// Replaces the contents with these pages, oldest first.
    pub fn refill(&mut self, pages: impl IntoIterator<Item = Page>) {
        while self.pop_oldest().is_some() {}
        pages.into_iter().for_each(|page| self.push(page));
    }
}
