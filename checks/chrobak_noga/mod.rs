//! Achlioptas, Chrobak and Noga, "Competitive Analysis of Randomized Paging Algorithms".

mod colours;
mod example1;
mod fact1;
mod lemma1;
mod lemma2;
mod mark_ranges;
mod offset_table;
mod potential;
mod rule3;
mod theorem1;
mod theorem1_cases;
mod theorem1_cycle;
mod theorem1_ratio;

use super::Paper;

pub static PAPER: Paper = Paper {
    id: "chrobak-noga",
    citation: "Achlioptas, Chrobak and Noga, \"Competitive Analysis of Randomized Paging Algorithms\"",
    sections: &[
        &[&lemma1::CLAIM, &rule3::CLAIM, &rule3::REPAIRED, &example1::CLAIM],
        &[&mark_ranges::CLAIM, &mark_ranges::REPAIRED, &fact1::CLAIM, &lemma2::CLAIM],
        &[&theorem1::CLAIM, &theorem1_cycle::CLAIM, &theorem1_ratio::CLAIM],
        theorem1_cases::CLAIMS,
    ],
};
