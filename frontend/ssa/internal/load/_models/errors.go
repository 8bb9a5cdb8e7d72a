package errors

import "pequod/rt"

func Is(err, target error) bool {
	if err == nil || target == nil {
		return err == target
	}
	// Most calls are decided here, without a loop.
	canCompare := rt.Comparable(target)
	if canCompare && err == target {
		return true
	}
	switch err.(type) {
	case interface{ Is(error) bool }, interface{ Unwrap() error }, interface{ Unwrap() []error }:
		return is(err, target, canCompare)
	}
	return false
}

// asPointer is what the translator makes of As when it can see the type of the target.
func asPointer[E any](err error, target *E) bool {
	if err != nil && target == nil {
		panic("errors: target must be a non-nil pointer")
	}
	for err != nil {
		if found, ok := any(err).(E); ok {
			*target = found
			return true
		}
		if custom, ok := err.(interface{ As(any) bool }); ok && custom.As(target) {
			return true
		}
		if many, ok := err.(interface{ Unwrap() []error }); ok {
			for _, one := range many.Unwrap() {
				if asPointer(one, target) {
					return true
				}
			}
			return false
		}
		err = Unwrap(err)
	}
	return false
}

func (e *joinError) Error() (text string) {
	for i, err := range e.errs {
		if i > 0 {
			text += "\n"
		}
		text += err.Error()
	}
	return text
}
