//go:build !unix

package scratch

import "os/exec"

type janitor struct{}

func hire(string) *janitor { return nil }
func (*janitor) watch(int) {}
func (*janitor) dismiss()  {}
func isolate(*exec.Cmd)    {}
