//! The relaxed cache of RFMA and RCA, and the routine EVICT (Figure 3) that both call.
//!
//! The relaxed cache may hold part of a page, and overflow is tested on its bits. The real cache holds the pages that
//! the relaxed cache holds whole. Each size class has its own marks and phases.
//!
//! EVICT stops when its class is empty, ends a phase only if bits are still owed, and runs line 13 on every call.

pub mod concrete;
pub mod distribution;
