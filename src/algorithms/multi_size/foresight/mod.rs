//! What OFMA and OBMA know: which cached page is the most distant, that is, requested again last.
//!
//! Among pages that are never requested again the larger is more distant, and then the one that first appeared later.

pub mod concrete;
pub mod distribution;
