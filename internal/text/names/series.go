package names

// Most large models number their names: c1, c2, and so on. Such a series needs no hash
// table, whose every look-up would wait for memory.

// mostDigits keeps a name's number within an int32.
const mostDigits = 9

// series is consecutive names that have one stem and consecutive numbers.
type series struct {
	stem   string
	digits int // of the first name, to which later numbers are padded with zeros
	number int // of the first name
	id     int // of the first name
	count  int
}

// seriesOf returns an empty series that the name would open.
func seriesOf(name []byte, id int) series {
	at := len(name)
	for at > 0 && len(name)-at < mostDigits && name[at-1]-'0' <= 9 {
		at--
	}
	s := series{stem: string(name[:at]), digits: len(name) - at, id: id}
	for _, digit := range name[at:] {
		s.number = 10*s.number + int(digit-'0')
	}
	return s
}

// place returns where a name would stand in the series, or a negative number.
func (s *series) place(name []byte) int {
	digits := len(name) - len(s.stem)
	if s.digits == 0 || digits < s.digits || digits > mostDigits || digits > s.digits && name[len(s.stem)] == '0' {
		return -1
	}
	for k := range len(s.stem) { // a stem is short, and often differs at once
		if name[k] != s.stem[k] {
			return -1
		}
	}
	number := 0
	for _, c := range name[len(s.stem):] {
		if c-'0' > 9 {
			return -1
		}
		number = 10*number + int(c-'0')
	}
	return number - s.number
}
