//! Constant-time containers for concrete algorithms. They index by page name, so names must be small.

mod list;
mod table;

pub use list::PageList;
pub use table::PageTable;
