"""What each result table holds. The sheets, the Word report, the terminal and the page only lay these tables out."""
