package errors

import "pequod/rt"

// An error that the code makes itself has a short chain. So the first plain links are followed without a loop.

func _Is(err, target error) bool {
	if err == nil || target == nil {
		return err == target
	}
	canCompare := rt.Comparable(target)
	found, rest := linkIs(err, target, canCompare)
	if rest != nil {
		found, rest = linkIs(rest, target, canCompare)
	}
	if rest != nil && !isLeaf(rest) {
		return is(rest, target, canCompare)
	}
	return found || rest != nil && canCompare && rest == target
}

// linkIs looks at err if that is simple. The search is to go on with rest.
func linkIs(err, target error, canCompare bool) (found bool, rest error) {
	switch err.(type) {
	case interface{ Is(error) bool }, interface{ Unwrap() []error }:
		return false, err
	}
	if canCompare && err == target {
		return true, nil
	}
	return false, Unwrap(err)
}

func isLeaf(err error) bool {
	switch err.(type) {
	case interface{ Is(error) bool }, interface{ Unwrap() error }, interface{ Unwrap() []error }:
		return false
	}
	return true
}

func _AsType[E error](err error) (target E, ok bool) {
	var found E
	if asPointer(err, &found) {
		return found, true
	}
	return target, false
}

func _asPointer[E any](err error, target *E) bool {
	found, rest := linkAs(err, target)
	if rest != nil {
		found, rest = linkAs(rest, target)
	}
	return found || rest != nil && asPointer(rest, target)
}

func linkAs[E any](err error, target *E) (found bool, rest error) {
	if err == nil || target == nil {
		return false, err
	}
	if value, ok := any(err).(E); ok {
		*target = value
		return true, nil
	}
	switch err.(type) {
	case interface{ As(any) bool }, interface{ Unwrap() []error }:
		return false, err
	}
	return false, Unwrap(err)
}
