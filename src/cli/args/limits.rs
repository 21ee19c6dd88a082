//! Limits on time and memory, as they are written.

use std::time::Duration;

use clap::Args;
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, Default, Args, Serialize, Deserialize)]
#[command(next_help_heading = "Running")]
pub(crate) struct Limits {
    /// Stop with status 3 after this long: seconds, 90s, 15m, 1.5h, 2d or HH:MM:SS
    #[arg(long = "time-limit", global = true, value_name = "TIME", value_parser = duration)]
    pub(crate) time: Option<Duration>,
    /// Stop with status 3 above this much resident memory: bytes, or with K, M, G or T
    #[arg(long = "memory-limit", global = true, value_name = "SIZE", value_parser = size)]
    pub(crate) memory: Option<u64>,
}

impl Limits {
    pub(crate) fn or(self, other: Self) -> Self {
        Self { time: self.time.or(other.time), memory: self.memory.or(other.memory) }
    }
}

fn number(text: &str) -> Option<f64> {
    text.parse().ok().filter(|_| text.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.'))
}

/// A number that may have one of `units` after it.
fn quantity(text: &str, units: &[(char, f64)]) -> Option<f64> {
    let scaled = units.iter().find_map(|&(unit, factor)| Some((text.strip_suffix(unit)?, factor)));
    let (digits, factor) = scaled.unwrap_or((text, 1.0));
    Some(number(digits)? * factor)
}

fn duration(text: &str) -> Result<Duration, &'static str> {
    let seconds = match text.split(':').map(number).collect::<Vec<_>>()[..] {
        [Some(hours), Some(minutes), Some(seconds)] if minutes.max(seconds) < 60.0 => {
            Some(3600.0 * hours + 60.0 * minutes + seconds)
        }
        _ => quantity(text, &[('s', 1.0), ('m', 60.0), ('h', 3600.0), ('d', 86400.0)]),
    };
    seconds
        .and_then(|seconds| Duration::try_from_secs_f64(seconds).ok())
        .filter(|time| !time.is_zero())
        .ok_or("a time is positive, and written as 90, 90s, 15m, 1.5h, 2d or HH:MM:SS")
}

fn size(text: &str) -> Result<u64, &'static str> {
    let text = text.to_ascii_uppercase();
    let text = text.strip_suffix("IB").or(text.strip_suffix('B')).unwrap_or(&text);
    let units = [('K', 10), ('M', 20), ('G', 30), ('T', 40)].map(|(unit, bits)| (unit, 2f64.powi(bits)));
    quantity(text, &units)
        .map(|bytes| bytes as u64)
        .filter(|&bytes| bytes > 0)
        .ok_or("a size is positive, and written in bytes or as 512K, 800M, 1.5G or 2T")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn units_scale_and_nonsense_is_refused() {
        let times =
            ["90", "90s", "1.5m", "2h", "1d", "01:02:03"].map(|text| duration(text).unwrap().as_secs());
        assert_eq!(times, [90, 90, 90, 7200, 86400, 3723]);
        let sizes = ["7", "2k", "1.5M", "1GiB", "1TB"].map(|text| size(text).unwrap());
        assert_eq!(sizes, [7, 2048, 3 << 19, 1 << 30, 1 << 40]);
        for text in ["", "0", "-1", "inf", "NaN", "1e3", "1:30", "0:61:00", "5x", "m", "é"] {
            assert!(duration(text).is_err() && size(text).is_err(), "{text}");
        }
    }
}
