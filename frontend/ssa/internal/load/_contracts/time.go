package time

// Time zones come from the machine, so a proof knows only that a location has some zone at each moment.

func zoneOf(t Time) (name string, offset int) {
	if t.loc == nil {
		return "UTC", 0
	}
	l, seconds := *t.loc, t.unixSec()
	if l.cacheZone != nil {
		if name, offset = l.cacheZone.name, l.cacheZone.offset; l.cacheStart <= seconds && seconds < l.cacheEnd {
			return name, offset
		}
	}
	return zoneAt(t.loc, l, offset, seconds)
}

// zoneAt is given all that tells locations apart: those that FixedZone makes can have one address on both sides.
func zoneAt(address *Location, l Location, fixedOffset int, seconds int64) (name string, offset int)

func _Location_lookup(l *Location, seconds int64) (name string, offset int, start, end int64, isDST bool) {
	if l == nil || l == &utcLoc {
		return "UTC", 0, alpha, omega, false
	}
	return l.lookup(seconds)
}

func _Time_Zone(t Time) (name string, offset int) { return zoneOf(t) }

func _Time_locabs(t Time) (name string, offset int, abs absSeconds) {
	name, offset = zoneOf(t)
	return name, offset, absSeconds(t.unixSec() + int64(offset) + (unixToInternal + internalToAbsolute))
}

func _Time_absSec(t Time) absSeconds {
	_, _, abs := t.locabs()
	return abs
}

func nativeFormat(seconds int64, nanoseconds int32, zone string, offset int, layout string) string

func _Time_Format(t Time, layout string) string {
	zone, offset := zoneOf(t)
	return nativeFormat(t.unixSec(), t.nsec(), zone, offset, layout)
}

func _Time_AppendFormat(t Time, b []byte, layout string) []byte {
	return append(b, t.Format(layout)...)
}
