//! A value for every page.

use crate::paging::Page;

/// A map from pages to values, in which every page starts with the default.
#[derive(Clone, Default)]
pub struct PageTable<T>(Vec<T>);

impl<T: Copy + Default> PageTable<T> {
    /// The page's value.
    #[inline]
    pub fn get(&self, page: Page) -> T {
        self.0.get(page.index()).copied().unwrap_or_default()
    }

    /// Sets the page's value, and returns the old one.
    #[inline]
    pub fn set(&mut self, page: Page, value: T) -> T {
        if self.0.len() <= page.index() {
            grow(&mut self.0, page.index());
        }
        std::mem::replace(&mut self.0[page.index()], value)
    }

    /// Gives every page the default again.
    pub fn clear(&mut self) {
        self.0.clear();
    }
}

/// Makes room for this index. It is rare, and kept out of line so that its callers stay small.
#[cold]
pub(super) fn grow<T: Copy + Default>(values: &mut Vec<T>, index: usize) {
    values.resize(index + 1, T::default());
}
