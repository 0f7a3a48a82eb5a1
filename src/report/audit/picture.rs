//! A run step by step: the mass of each page, the law of the cache, and the values that go with them.

use itertools::Itertools;
use maud::{Markup, html};

use crate::exact::Rational;
use crate::search::Step;

/// A cell that is shaded as far as the page is cached.
fn mass(mass: Option<&Rational>, is_requested: bool) -> Markup {
    let percent = 100.0 * mass.map_or(0.0, Rational::approximate).clamp(0.0, 1.0);
    html! {
        td.mass.requested[is_requested] style=(format!("--mass:{percent:.0}%")) {
            @if let Some(mass) = mass { (mass.to_string()) }
        }
    }
}

/// A bar in which each cache is as wide as it is likely.
fn law(step: &Step) -> Markup {
    html! {
        td.law { div {
            @for outcome in &step.distribution {
                @let pages = outcome.cache.join(" ");
                span style=(format!("flex-grow:{:.4}", outcome.probability.approximate()))
                    title=(format!("{{{pages}}} with probability {}", outcome.probability)) { (pages) }
            }
        } }
    }
}

/// A row for each request. The rows from `highlighted` on are the failing step, or the lap.
pub fn picture(steps: &[Step], highlighted: usize) -> Markup {
    if let [Step { request: None, notes, .. }] = steps {
        return html! { dl { @for (name, value) in notes { dt { (name) } dd { code { (value) } } } } };
    }
    let names = steps.iter().flat_map(|step| &step.notes).map(|(name, _)| name).unique().collect_vec();
    let pages = steps.iter().flat_map(|step| &step.marginals).map(|(page, _)| page).unique().collect_vec();
    let has_laws = steps.iter().any(|step| !step.distribution.is_empty());
    html! {
        div.scroll { table.steps {
            thead { tr {
                th { "request" }
                @for page in &pages { th.page { (page) } }
                @if has_laws { th { "law of the cache" } }
                @for name in &names { th { (name) } }
            } }
            tbody { @for (number, step) in steps.iter().enumerate() {
                tr.highlighted[number >= highlighted] {
                    th.page { (step.request.as_deref().unwrap_or_default()) }
                    @for &page in &pages {
                        @let found = step.marginals.iter().find(|(known, _)| known == page);
                        (mass(found.map(|(_, mass)| mass), step.request.as_ref() == Some(page)))
                    }
                    @if has_laws { (law(step)) }
                    @for &name in &names {
                        td { @if let Some((_, value)) = step.notes.iter().find(|(known, _)| known == name) { (value) } }
                    }
                }
            } }
        } }
    }
}
