package shop

import (
	"os"
	"testing"

	"example.com/absent"
)

func TestMain(m *testing.M) { os.Exit(absent.Code) }

func größe(n int) int { return helper(n) }

func helper(n int) int { return n + 1 }

var Helper = helper
