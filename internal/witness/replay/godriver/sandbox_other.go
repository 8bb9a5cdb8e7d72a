//go:build go1.22 && !(linux && (amd64 || arm64))

package godriver

import "errors"

// CanSandbox says whether a driver on this platform can have the kernel keep it from files, processes and the network.
const CanSandbox = false

func sandbox() error { return errors.ErrUnsupported }
