package stored

import (
	"fmt"
	"net/http"
	"os"
	"regexp"
	"sync/atomic"
)

// admit calls library functions that have had contracts only since it was pinned.
func admit(h http.Header, refused *atomic.Int64, format string) string {
	if user := h.Get("user"); regexp.MustCompile(`^\w+$`).MatchString(user) {
		return fmt.Sprintf(format, user)
	}
	refused.Add(1)
	return os.Getenv("GUEST")
}
