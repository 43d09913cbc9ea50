package app

import "strings"

// What the form sends, and what a server would check again.
#Booking: {
	name!:  strings.MinRunes(2) | error("Give at least two letters.")
	email!: =~"^[^@ ]+@[^@ ]+\\.[^@ ]+$" | error("That is not an e-mail address.")
	track!: or(workshop.tracks)
	seats:  *1 | int & >=1 & <=workshop.seats | error("Book between 1 and \(workshop.seats) seats.")
	// The price in euros. Groups pay less for each seat.
	total: seats * [if seats >= 4 {90}, 120][0]
}
