package report

// WriteXLSXInSheets lets a test set the rows of a sheet.
var WriteXLSXInSheets = Records.writeXLSX
