package stringslite

import "pequod/rt"

func Index(s, substr string) int { return rt.Index(s, substr) }
func Clone(s string) string      { return s }
