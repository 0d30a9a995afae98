/* A record is kept as its cells in a row, each after a byte that says whether it was quoted. */
#include "cli/csv.h"

#include "cli/text_file.h"

/* An unclosed quote must not bring the rest of the file into memory. */
#define MAX_RECORD_SIZE (32 << 20)
#define DOS_END_OF_FILE 0x1A

static inline void append(Csv *csv, int byte)
{
    if (csv->length == csv->size) {
        if (csv->size >= MAX_RECORD_SIZE) {
            csv->fault = "the row is longer than 32 MB; a quote may not be closed";
            csv->length--;
        } else {
            csv->size = Max(1024, 2 * csv->size);
            csv->text = pg_realloc(csv->text, csv->size);
        }
    }
    csv->text[csv->length++] = (char)byte;
}

/* Every kind of line end comes as \n. */
static inline int next_byte(Csv *csv)
{
    int byte = getc_unlocked(csv->file);

    if (byte > DOS_END_OF_FILE)
        return byte;
    if (byte == '\r' || byte == DOS_END_OF_FILE) {
        int following = getc_unlocked(csv->file);

        if (byte == DOS_END_OF_FILE && following == EOF)
            return EOF;
        if (byte != '\r' || following != '\n')
            ungetc(following, csv->file);
        byte = byte == '\r' ? '\n' : byte;
    }
    csv->next_line += byte == '\n';
    return byte;
}

static inline bool ends_cell(const Csv *csv, int byte)
{
    return byte == csv->delimiter || byte == '\n' || byte == EOF;
}

/* Returns the byte after the closing quote. */
static int read_quoted(Csv *csv)
{
    for (;;) {
        int byte = next_byte(csv);

        if (byte == EOF) {
            csv->fault = "the quote is never closed";
            return EOF;
        }
        if (byte == '"') {
            byte = next_byte(csv);
            if (byte != '"')
                return byte;
        }
        append(csv, byte);
    }
}

/* Returns the byte that ended it. */
static int read_cell(Csv *csv)
{
    int byte = next_byte(csv);
    bool is_quoted;

    while (byte == ' ')
        byte = next_byte(csv);
    is_quoted = byte == '"';
    append(csv, is_quoted ? '"' : ' ');
    if (is_quoted)
        byte = read_quoted(csv);
    for (; !ends_cell(csv, byte); byte = next_byte(csv)) {
        if (is_quoted && byte != ' ')
            csv->fault = "text follows the closing quote; a quote inside a cell is written twice";
        if (!is_quoted)
            append(csv, byte);
    }
    append(csv, '\0');
    return byte;
}

/* ="0012" is how a spreadsheet is told to keep the zeros. */
static char *without_formula(char *cell)
{
    size_t length;

    if (cell[0] != '=' || cell[1] != '"')
        return cell;
    length = strlen(cell);
    if (strchr(cell + 2, '"') != cell + length - 1)
        return cell;
    cell[length - 1] = '\0';
    return cell + 2;
}

/* Returns whether any cell has something in it. */
static bool find_cells(Csv *csv)
{
    char *cell = csv->text;
    bool has_content = false;

    if (csv->count > csv->capacity) {
        csv->capacity = csv->count;
        csv->cells = pg_realloc(csv->cells, csv->capacity * sizeof(char *));
    }
    for (int i = 0; i < csv->count; i++) {
        char *next = cell + strlen(cell) + 1;

        csv->cells[i] = without_formula(*cell == '"' ? cell + 1 : trimmed(cell + 1));
        has_content |= *csv->cells[i] != '\0';
        cell = next;
    }
    return has_content;
}

bool csv_next(Csv *csv)
{
    int last;

    do {
        csv->line = csv->next_line;
        csv->length = csv->count = 0;
        csv->fault = NULL;
        do {
            last = read_cell(csv);
            csv->count++;
        } while (last == csv->delimiter && csv->fault == NULL);
        while (last != '\n' && last != EOF)
            last = next_byte(csv);
        if (ferror(csv->file))
            pg_fatal("could not read the file: %m");
        if (csv->fault != NULL || find_cells(csv))
            return true;
    } while (last != EOF);
    return false;
}

CsvPlace csv_place(const Csv *csv)
{
    return (CsvPlace){ftello(csv->file), csv->next_line};
}

void csv_return(Csv *csv, CsvPlace place)
{
    if (fseeko(csv->file, place.offset, SEEK_SET) != 0)
        pg_fatal("could not seek in the file: %m");
    csv->next_line = place.line;
}

void csv_free(Csv *csv)
{
    free(csv->text);
    free(csv->cells);
}
