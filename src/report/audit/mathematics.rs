//! The catalogue's plain notation, such as `H_k` and `ω^{zx}`, with real subscripts and superscripts.

use maud::{Markup, html};

/// The index at the start of `text`, and the rest: a group in brackets, or a run of letters and digits.
fn split_index(text: &str) -> (&str, &str) {
    for (open, close, keeps_brackets) in [('{', '}', false), ('(', ')', false), ('⌈', '⌉', true), ('⌊', '⌋', true)]
    {
        let mut depth = 0;
        let closes = |c: char| {
            depth += i32::from(c == open) - i32::from(c == close);
            depth == 0
        };
        if let Some(end) = text.find(closes).filter(|_| text.starts_with(open)) {
            let (group, rest) = text.split_at(end + close.len_utf8());
            return (if keeps_brackets { group } else { &group[1..group.len() - 1] }, rest);
        }
    }
    text.split_at(text.find(|c: char| !c.is_ascii_alphanumeric()).unwrap_or(text.len()))
}

/// Only for our own statements. A page name must stay as it was typed.
pub fn typeset(text: &str) -> Markup {
    let Some(place) = text.find(['_', '^', '`']) else { return html! { (text) } };
    let (before, mark, after) = (&text[..place], &text[place..=place], &text[place + 1..]);
    let (inner, rest) = if mark == "`" { after.split_once('`').unwrap_or((after, "")) } else { split_index(after) };
    html! {
        (before)
        @match mark {
            "_" => sub { (typeset(inner)) },
            "^" => sup { (typeset(inner)) },
            _ => code { (inner) },
        }
        (typeset(rest))
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn indices_nest_and_everything_else_is_text() {
        assert_eq!(
            super::typeset("H_{5kH_k}(k) < 2^(l+1)·H_⌈d(l)⌉, `a_b`").into_string(),
            "H<sub>5kH<sub>k</sub></sub>(k) &lt; 2<sup>l+1</sup>·H<sub>⌈d(l)⌉</sub>, <code>a_b</code>"
        );
    }
}
