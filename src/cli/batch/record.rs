//! What became of a job, as a line of the journal and as a row of the summary.

use serde::{Deserialize, Serialize};

use crate::task::{Datum, Description, Role, Size};

pub(super) const HEADER: &str = "name,status,seconds,primes,dimensions,degrees,shapes,reason\n";

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Status {
    #[default]
    Pending,
    Done,
    Refused,
    Failed,
    TimeLimit,
    MemoryLimit,
    Interrupted,
    Crashed,
}

impl Status {
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Pending => "pending",
            Self::Done => "done",
            Self::Refused => "refused",
            Self::Failed => "failed",
            Self::TimeLimit => "time-limit",
            Self::MemoryLimit => "memory-limit",
            Self::Interrupted => "interrupted",
            Self::Crashed => "crashed",
        }
    }
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub(super) struct Record {
    pub(super) name: String,
    pub(super) key: String,
    pub(super) status: Status,
    /// Microseconds since 1970. Of the records of one name and key, the latest counts.
    pub(super) ended: u64,
    pub(super) seconds: f64,
    pub(super) primes: usize,
    /// The digest of the answer's file.
    pub(super) answer: String,
    pub(super) unproved: bool,
    dimensions: Vec<i64>,
    degrees: Vec<String>,
    shapes: Vec<String>,
    pub(super) reason: String,
    pub(super) notes: Vec<String>,
}

impl Record {
    pub(super) fn failure(status: Status, reason: impl ToString) -> Self {
        Self { status, reason: reason.to_string(), ..Self::default() }
    }

    /// Lists the ideals of an answer in their order, but for cones, and then any dimension and degree of its own.
    pub(super) fn success(description: &Description) -> Self {
        let mut record = Self { status: Status::Done, ..Self::default() };
        for ideal in description.ideals().into_iter().filter(|ideal| ideal.role != Role::Cone) {
            if let Some(Size { dimension, degree }) = &ideal.size {
                record.dimensions.push(*dimension);
                record.degrees.push(degree.to_string());
            }
            if ideal.role == Role::Locus {
                record.shapes.push(ideal.shape.map_or("other".into(), |shape| shape.to_string()));
            }
        }
        for finding in description.findings() {
            match finding {
                ("dimension", Datum::Integer(dimension)) => {
                    record.dimensions.extend(i64::try_from(dimension))
                }
                ("degree", Datum::Integer(degree)) => record.degrees.push(degree.to_string()),
                _ => {}
            }
        }
        record
    }

    pub(super) fn row(&self) -> String {
        let Self { seconds, primes, .. } = self;
        let lists = [list(&self.dimensions), list(&self.degrees), list(&self.shapes)].join(",");
        let (name, status, reason) = (cell(&self.name), self.status.name(), cell(&self.reason));
        format!("{name},{status},{seconds:.6},{primes},{lists},{reason}\n")
    }
}

/// The brackets keep a spreadsheet from taking -1 for the start of a formula.
fn list(items: &[impl ToString]) -> String {
    let items: Vec<String> = items.iter().map(ToString::to_string).collect();
    if items.is_empty() { String::new() } else { cell(&format!("[{}]", items.join(", "))) }
}

/// A quoted cell on one line, which no spreadsheet takes for a formula.
fn cell(text: &str) -> String {
    let text = text.replace(char::is_control, " ").replace('"', "\"\"");
    let guard = if text.trim_start().starts_with(['=', '+', '-', '@']) { "'" } else { "" };
    format!("\"{guard}{text}\"")
}
