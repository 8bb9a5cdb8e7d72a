package cases

type counter struct{ n int64 }

func (c counter) get() int64 { return c.n }

func (c *counter) peek() int64 {
	if c == nil {
		return 8
	}
	return c.n
}

func goMethodValueCopies(k int32) int64 {
	c := counter{int64(k)}
	get, peek := c.get, c.peek
	c.n = 5
	return get()*10 + peek()
}

func goNilReceivers(k int32) int64 {
	return tried(func() int64 {
		var c *counter
		switch k {
		case 0:
			return c.peek()
		case 1:
			return interface{ get() int64 }(c).get()
		}
		var i interface{ peek() int64 }
		_ = i.peek
		return 3
	})
}

func goPromotedThroughNil(k int32) int64 {
	return tried(func() int64 {
		type direct struct{ counter }
		type indirect struct{ *counter }
		if k == 0 {
			return indirect{}.peek()
		}
		var d *direct
		return d.peek()
	})
}

func goUncomparable(k int32) int64 {
	return tried(func() int64 {
		type pair struct {
			n int32
			v any
		}
		return bit(any(pair{1, []int{}}) == []any{pair{0, []int{}}, pair{1, []int{}}, pair{1, 3}}[k])
	})
}

func goBoxedNaN(k int32) int64 {
	var v any = float32(k) / float32(k)
	return bit(v == v) + 2*bit(any(float64(-k)) == any(-float64(k)))
}

func goBlankFieldsDoNotCompare(k int32) int64 {
	type padded struct{ a, _ int32 }
	return bit(padded{1, k} == padded{1, 1})
}

func localType() any {
	type local int32
	return local(1)
}

func goLocalTypesDiffer(k int32) int64 {
	type local int32
	_, same := localType().(local)
	return bit(same) + 2*bit(localType() == any(local(k)))
}

func goShadowedTypesDiffer(k int32) int64 {
	type local int32
	var outer any = local(k)
	{
		type local int32
		return bit(outer == any(local(1)))
	}
}

func goAliasesAreOneType(k int32) int64 {
	switch []any{byte(1), 'x', []any{}}[k].(type) {
	case uint8:
		return 1
	case int32:
		return 2
	case []interface{}:
		return 3
	}
	return 0
}

func goTagsAreTypeIdentity(k int32) int64 {
	var v any = struct {
		N int32 `json:"n"`
	}{k}
	_, same := v.(struct{ N int32 })
	return bit(same)
}

func goMethodSets(k int32) int64 {
	v := []any{counter{}, &counter{}, nil}[k]
	_, peeks := v.(interface{ peek() int64 })
	_, gets := v.(interface{ get() int64 })
	_, other := v.(interface{ get() int32 })
	_, something := v.(any)
	return bit(peeks) + 2*bit(gets) + 4*bit(other) + 8*bit(something)
}

func doubled[T ~int8 | ~uint8 | ~float32](x T) T { return x * 2 / 3 }

func goGenericArithmetic(k int32) int64 {
	return int64(doubled(int8(k*50)))*10000 + int64(doubled(uint8(k*100)))*100 + int64(3*doubled(float32(k)))
}
