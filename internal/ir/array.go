package ir

// Select is the element of an array at a key.
func Select(array, key *Term) *Term {
	need(array.Sort.Kind == ArraySort && array.Sort.Key == key.Sort, OpSelect, array, key)
	for array.Op == OpStore {
		same := Eq(array.Args[1], key)
		if same == True {
			return array.Args[2]
		}
		if same != False {
			break
		}
		array = array.Args[0]
	}
	switch {
	case array.IsConst() && array.Value.IsZero():
		return Zero(array.Sort.Elem)
	case array.Op == OpElems:
		return At(array.Args[0], key)
	}
	return node(OpSelect, array.Sort.Elem, array, key)
}

// Store is the array with the element at a key replaced.
func Store(array, key, elem *Term) *Term {
	sort := array.Sort
	need(sort.Kind == ArraySort && sort.Key == key.Sort && sort.Elem == elem.Sort, OpStore, array, key, elem)
	if array.Op == OpStore && array.Args[1] == key {
		array = array.Args[0]
	}
	switch {
	case elem.Op == OpSelect && elem.Args[0] == array && elem.Args[1] == key:
		return array
	case array.IsConst() && key.IsConst() && elem.IsConst() && sort.Key.IsInt() && sort.Elem.IsScalar():
		return Const(sort, array.Value.Store(key.Value, elem.Value))
	}
	return node(OpStore, sort, array, key, elem)
}

func isIndexed(array *Term) bool { return array.Sort.Kind == ArraySort && array.Sort.Key == I64 }

// Copy is dst with n elements of src put in: at k it is src[srcOff + (k - dstOff)]
// where 0 <= k - dstOff < n, and dst[k] elsewhere. The index arithmetic wraps.
func Copy(dst, dstOff, src, srcOff, n *Term) *Term {
	need(isIndexed(dst) && src.Sort == dst.Sort && dstOff.Sort == I64 && srcOff.Sort == I64 && n.Sort == I64, OpCopy, dst, dstOff, src, srcOff, n)
	const mostStores = 8
	if count, known := n.Int64(); known && count <= mostStores {
		for i := range count {
			dst = Store(dst, Add(dstOff, Int(I64, i)), Select(src, Add(srcOff, Int(I64, i))))
		}
		return dst
	}
	if dst == src && (dstOff == srcOff || dst == Zero(dst.Sort)) {
		return dst
	}
	return node(OpCopy, dst.Sort, dst, dstOff, src, srcOff, n)
}

// OldPart is a region's content with zero at every fresh key: what the caller's own objects hold.
func OldPart(memory *Term) *Term {
	need(memory.Sort.Kind == ArraySort && memory.Sort.Key == Ref, OpOldPart, memory)
	for memory.Op == OpStore && IsFresh(memory.Args[1]) == True {
		memory = memory.Args[0]
	}
	if memory.Op == OpOldPart || memory.IsConst() {
		return memory
	}
	return node(OpOldPart, memory.Sort, memory)
}
