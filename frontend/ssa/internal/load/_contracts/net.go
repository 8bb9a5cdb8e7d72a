package net

import "pequod/rt"

func nativeParseIP(s string) (ip [16]byte, ok bool)
func nativeAddress(ip []byte) string

func _ParseIP(s string) IP {
	if ip, ok := nativeParseIP(s); ok {
		return ip[:]
	}
	return nil
}

func _IP_To4(ip IP) IP {
	switch {
	case len(ip) == IPv4len:
		return ip
	case len(ip) == IPv6len && string(ip[:12]) == "\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\xff\xff":
		return ip[12:16]
	}
	return nil
}

func _IP_String(ip IP) string {
	switch len(ip) {
	case 0:
		return "<nil>"
	case IPv4len, IPv6len:
		return nativeAddress(ip)
	}
	return "?" + rt.Format("%x", string(ip))
}
