//! Bansal, "Randomized Algorithms for Weighted Paging".

mod census;
mod fractional;
mod fractional_k;
mod fractional_view;
mod lemma2;
mod lemma3;
mod lemma4;
mod lemma5;
mod observation1;
mod potential;
mod theorem6;

use super::Paper;

pub static PAPER: Paper = Paper {
    id: "bansal",
    citation: "Bansal, \"Randomized Algorithms for Weighted Paging\"",
    sections: &[
        &[&fractional_view::CLAIM, &observation1::CLAIM, &lemma2::CLAIM, &lemma3::CLAIM],
        &[&lemma4::CLAIM, &fractional_k::LEMMA4, &lemma5::CLAIM, &fractional_k::LEMMA5, &theorem6::CLAIM],
    ],
};
