//go:build !unix

package scratch

import "os/exec"

type janitor struct{}

func hire(string) *janitor         { return nil }
func (*janitor) watch(*exec.Cmd)   {}
func (*janitor) relax(*exec.Cmd)   {}
func (*janitor) dismiss()          {}
func (*janitor) noteGuests(string) {}
func isolate(*exec.Cmd)            {}
