//! Audits the theory of randomized paging in exact arithmetic.
