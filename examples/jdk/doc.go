// Package jdk proves methods of the installed JDK equal to Go's math/bits. It reads both from where they are installed.
package jdk
