package errors

import "pequod/rt"

// An error that the code makes itself has a short chain. So the first links are followed without a loop.

func _Is(err, target error) bool {
	if err == nil || target == nil {
		return err == target
	}
	canCompare := rt.Comparable(target)
	found, next := linkIs(err, target, canCompare)
	if next != nil {
		found, next = linkIs(next, target, canCompare)
	}
	if next != nil {
		found, next = linkIs(next, target, canCompare)
	}
	return found || next != nil && is(next, target, canCompare)
}

// linkIs looks at err alone. If that does not settle it, next is what err wraps.
func linkIs(err, target error, canCompare bool) (found bool, next error) {
	if canCompare && err == target {
		return true, nil
	}
	if custom, ok := err.(interface{ Is(error) bool }); ok && custom.Is(target) {
		return true, nil
	}
	switch wrapper := err.(type) {
	case interface{ Unwrap() error }:
		return false, wrapper.Unwrap()
	case interface{ Unwrap() []error }:
		return anyIs(wrapper.Unwrap(), target, canCompare), nil
	}
	return false, nil
}

func anyIs(errs []error, target error, canCompare bool) bool {
	for _, err := range errs {
		if is(err, target, canCompare) {
			return true
		}
	}
	return false
}

func _AsType[E error](err error) (target E, ok bool) {
	var found E
	if asPointer(err, &found) {
		return found, true
	}
	return target, false
}

func _asPointer[E any](err error, target *E) bool {
	switch {
	case err == nil:
		return false
	case target == nil:
		panic("errors: target must be a non-nil pointer")
	}
	found, next := linkAs(err, target)
	if next != nil {
		found, next = linkAs(next, target)
	}
	if next != nil {
		found, next = linkAs(next, target)
	}
	return found || next != nil && asPointer(next, target)
}

func linkAs[E any](err error, target *E) (found bool, next error) {
	if value, ok := any(err).(E); ok {
		*target = value
		return true, nil
	}
	if custom, ok := err.(interface{ As(any) bool }); ok && custom.As(target) {
		return true, nil
	}
	if many, ok := err.(interface{ Unwrap() []error }); ok {
		return anyAs(many.Unwrap(), target), nil
	}
	return false, Unwrap(err)
}

func anyAs[E any](errs []error, target *E) bool {
	for _, err := range errs {
		if asPointer(err, target) {
			return true
		}
	}
	return false
}
