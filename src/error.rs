//! The one error type.

/// Why an operation gave no answer.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The arguments or a file cannot be used; the text names the cause.
    #[error("{0}")]
    Input(String),
    /// A limit or Ctrl-C ended the work early.
    #[error("incomplete: {0}")]
    Stopped(String),
    /// A self-check failed, so no verdict can be trusted.
    #[error("internal error: {0}")]
    Internal(String),
}

/// A result whose error is [`Error`].
pub type Result<T> = std::result::Result<T, Error>;

impl Error {
    pub(crate) fn input(cause: impl Into<String>) -> Self {
        Self::Input(cause.into())
    }

    /// An unknown name, with the nearest known one if any is near.
    pub(crate) fn unknown<'a>(kind: &str, name: &str, known: impl IntoIterator<Item = &'a str>, help: &str) -> Self {
        let typed = name.to_lowercase();
        let nearest = known
            .into_iter()
            .map(|candidate| (strsim::damerau_levenshtein(&typed, candidate), candidate))
            .min_by_key(|&(distance, _)| distance)
            .filter(|&(distance, _)| distance <= 1 + typed.len() / 3);
        let hint = nearest.map(|(_, nearest)| format!(" Did you mean `{nearest}`?")).unwrap_or_default();
        Self::Input(format!("unknown {kind} `{name}`.{hint} {help}"))
    }
}
