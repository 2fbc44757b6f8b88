//! The time that a file says it was written at.

use std::time::{SystemTime, UNIX_EPOCH};

const SECONDS_A_DAY: u64 = 86_400;
/// The last second of the year 9999.
const LATEST: u64 = 253_402_300_799;

/// In ISO 8601. `SOURCE_DATE_EPOCH` sets it, for those who need the same bytes each time.
pub fn time_stamp() -> String {
    let set = std::env::var("SOURCE_DATE_EPOCH")
        .ok()
        .and_then(|seconds| seconds.parse().ok());
    let now = || {
        SystemTime::now()
            .duration_since(UNIX_EPOCH)
            .unwrap_or_default()
            .as_secs()
    };
    written(set.unwrap_or_else(now).min(LATEST))
}

fn written(seconds: u64) -> String {
    let mut year = 1970_u64;
    let mut month = 1;
    let mut days = seconds / SECONDS_A_DAY;
    loop {
        let is_leap =
            year.is_multiple_of(4) && (!year.is_multiple_of(100) || year.is_multiple_of(400));
        let length = match month {
            2 => 28 + u64::from(is_leap),
            4 | 6 | 9 | 11 => 30,
            _ => 31,
        };
        if days < length {
            break;
        }
        days -= length;
        year += month / 12;
        month = month % 12 + 1;
    }

    let time = seconds % SECONDS_A_DAY;
    format!(
        "{year}-{month:02}-{:02}T{:02}:{:02}:{:02}Z",
        days + 1,
        time / 3600,
        time / 60 % 60,
        time % 60
    )
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_leap_day_is_counted() {
        assert_eq!(super::written(951_827_696), "2000-02-29T12:34:56Z");
    }
}
