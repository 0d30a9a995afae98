/* Finds a file's encoding, and converts it in bounded memory. */
#include "cli/text_file.h"

#include <iconv.h>
#include <sys/stat.h>
#include <wctype.h>

#include "common/unicode_norm.h"
#include "mb/pg_wchar.h"

#define BLOCK_SIZE 65536
#define UTF8_MARK "\xEF\xBB\xBF"

/* The first lines that have each of these, or 0. */
typedef struct Survey {
    long invalid;
    long multibyte;
    long nul;
} Survey;

FILE *open_input(const char *path)
{
    FILE *file = strcmp(path, "-") == 0 ? stdin : fopen(path, "rb");
    struct stat status;

    if (file == NULL)
        pg_fatal("could not open \"%s\": %m", path);
    if (fstat(fileno(file), &status) == 0 && S_ISDIR(status.st_mode))
        pg_fatal("\"%s\" is a directory", path);
    return file;
}

static size_t read_block(FILE *file, const char *path, char *into, size_t size)
{
    size_t count = fread(into, 1, size, file);

    if (ferror(file))
        pg_fatal("could not read \"%s\": %m", path);
    return count;
}

static FILE *temporary_file(void)
{
    FILE *file = tmpfile();

    if (file == NULL)
        pg_fatal("could not create a temporary file: %m");
    return file;
}

static void write_block(FILE *file, const char *bytes, size_t count)
{
    if (fwrite(bytes, 1, count, file) != count || fflush(file) != 0)
        pg_fatal("could not write a temporary file: %m");
}

static void seek(FILE *file, long offset)
{
    if (fseek(file, offset, SEEK_SET) != 0)
        pg_fatal("could not seek in the input: %m");
}

static FILE *seekable(FILE *file, const char *path)
{
    struct stat status;
    char block[BLOCK_SIZE];
    FILE *copy;
    size_t count;

    if (file != stdin && fstat(fileno(file), &status) == 0 && S_ISREG(status.st_mode))
        return file;
    copy = temporary_file();
    while ((count = read_block(file, path, block, sizeof(block))) > 0)
        write_block(copy, block, count);
    if (file != stdin)
        fclose(file);
    return copy;
}

static const char *marked_encoding(FILE *file, const char *path)
{
    char head[4] = {1, 1, 1, 1};

    seek(file, 0);
    read_block(file, path, head, sizeof(head));
    if (memcmp(head, "PK\3\4", 4) == 0 || memcmp(head, "\xD0\xCF\x11\xE0", 4) == 0)
        pg_fatal("\"%s\" is a workbook or an archive; save the sheet as CSV", path);
    if (memcmp(head, "\x1F\x8B", 2) == 0)
        pg_fatal("\"%s\" is compressed; pipe it through gunzip, and give - as the file", path);
    if (memcmp(head, UTF8_MARK, 3) == 0)
        return "UTF-8";
    if (memcmp(head, "\xFF\xFE\0\0", 4) == 0 || memcmp(head, "\0\0\xFE\xFF", 4) == 0)
        return head[0] ? "UTF-32LE" : "UTF-32BE";
    if (memcmp(head, "\xFF\xFE", 2) == 0 || (head[0] && !head[1] && head[2] && !head[3]))
        return "UTF-16LE";
    if (memcmp(head, "\xFE\xFF", 2) == 0 || (!head[0] && head[1] && !head[2] && head[3]))
        return "UTF-16BE";
    return NULL;
}

static bool is_sequence(FILE *file, int first)
{
    unsigned char bytes[MAX_MULTIBYTE_CHAR_LEN] = {(unsigned char)first};
    int length = pg_utf_mblen(bytes);

    for (int i = 1; i < length; i++) {
        int next = getc_unlocked(file);

        if ((next & 0xC0) != 0x80) {
            ungetc(next, file);
            return false;
        }
        bytes[i] = (unsigned char)next;
    }
    return pg_utf8_islegal(bytes, length);
}

static Survey survey_bytes(FILE *file, const char *path)
{
    Survey survey = {0};
    long line = 1;
    int byte;

    seek(file, 0);
    while ((byte = getc_unlocked(file)) != EOF) {
        line += byte == '\n';
        if (byte == 0 || byte >= 0x80) {
            long *first = byte == 0                 ? &survey.nul
                          : is_sequence(file, byte) ? &survey.multibyte
                                                    : &survey.invalid;

            *first = *first ? *first : line;
        }
    }
    if (ferror(file))
        pg_fatal("could not read \"%s\": %m", path);
    return survey;
}

static FILE *converted(FILE *file, const char *path, const char *encoding)
{
    iconv_t converter = iconv_open("UTF-8", encoding);
    FILE *copy = temporary_file();
    char input[BLOCK_SIZE];
    char output[BLOCK_SIZE];
    size_t left = 0;
    long line = 1;

    if ((intptr_t)converter == -1)
        usage_error("unknown encoding \"%s\"; iconv -l lists them", encoding);
    seek(file, 0);
    while ((left += read_block(file, path, input + left, sizeof(input) - left)) > 0) {
        char *from = input;
        char *to = output;
        size_t room = sizeof(output);
        int fault = iconv(converter, &from, &left, &to, &room) == (size_t)-1 ? errno : 0;

        write_block(copy, output, to - output);
        for (const char *c = output; c < to; c++)
            line += *c == '\n';
        if (fault == EILSEQ || (fault == EINVAL && feof(file)))
            pg_fatal("%s:%ld: this is not valid %s; name the encoding with --encoding", path, line,
                     encoding);
        memmove(input, from, left);
    }
    iconv_close(converter);
    fclose(file);
    return copy;
}

FILE *open_text(const char *path, const char *encoding)
{
    FILE *file = seekable(open_input(path), path);
    char head[3] = {0};
    Survey survey;

    if (encoding == NULL)
        encoding = marked_encoding(file, path);
    if (encoding != NULL)
        file = converted(file, path, encoding);
    survey = survey_bytes(file, path);
    if (survey.nul)
        pg_fatal("%s:%ld: there is a NUL byte; if this is text, name its encoding with --encoding",
                 path, survey.nul);
    if (survey.invalid && survey.multibyte)
        pg_fatal(
            "%s:%ld: a byte is not UTF-8, though line %ld has UTF-8; mend it, or use --encoding",
            path, survey.invalid, survey.multibyte);
    if (survey.invalid) {
        pg_log_warning("%s:%ld: this is not UTF-8, so the file is read as Windows-1252; "
                       "--encoding names another",
                       path, survey.invalid);
        file = converted(file, path, "WINDOWS-1252");
    }
    seek(file, 0);
    read_block(file, path, head, sizeof(head));
    seek(file, memcmp(head, UTF8_MARK, sizeof(head)) == 0 ? sizeof(head) : 0);
    return file;
}

int space_length(const char *text)
{
    /* No-break, thin, narrow no-break and zero-width spaces, and a stray byte-order mark. */
    static const char *const wide[] = {"\u00A0", "\u2009", "\u202F", "\u200B", UTF8_MARK};

    if (!IS_HIGHBIT_SET(*text))
        return *text == ' ' || (*text >= '\t' && *text <= '\r');
    for (size_t i = 0; i < lengthof(wide); i++) {
        if (strncmp(text, wide[i], strlen(wide[i])) == 0)
            return (int)strlen(wide[i]);
    }
    return 0;
}

char *trimmed(char *text)
{
    char *end;

    while (space_length(text) > 0)
        text += space_length(text);
    end = text;
    for (char *c = text; *c != '\0';) {
        int space = space_length(c);

        c += space ? space : 1;
        if (space == 0)
            end = c;
    }
    *end = '\0';
    return text;
}

/* Frees the characters. */
static char *composed_text(pg_wchar *characters)
{
    pg_wchar *normal = unicode_normalize(UNICODE_NFC, characters);
    size_t count = 0;
    char *result;
    char *end;

    if (normal == NULL)
        pg_fatal("out of memory");
    while (normal[count] != 0)
        count++;
    end = result = pg_malloc0(count * MAX_MULTIBYTE_CHAR_LEN + 1);
    for (size_t i = 0; i < count; i++)
        end += pg_utf_mblen(unicode_to_utf8(normal[i], (unsigned char *)end));
    free(normal);
    free(characters);
    return result;
}

void append_composed(PQExpBuffer out, const char *text)
{
    pg_wchar *characters;
    size_t count = 0;
    char *composed;

    /* The combining accents start with one of these bytes. */
    if (strpbrk(text, "\xCC\xCD") == NULL) {
        appendPQExpBufferStr(out, text);
        return;
    }
    characters = pg_malloc0((strlen(text) + 1) * sizeof(pg_wchar));
    for (const char *c = text; *c != '\0'; c += PQmblenBounded(c, PG_UTF8))
        characters[count++] = utf8_to_unicode((const unsigned char *)c);
    composed = composed_text(characters);
    appendPQExpBufferStr(out, composed);
    free(composed);
}

char *folded(const char *text)
{
    pg_wchar *characters = pg_malloc0((strlen(text) + 1) * sizeof(pg_wchar));
    size_t count = 0;

    for (const char *c = text; *c != '\0'; c += PQmblenBounded(c, PG_UTF8)) {
        if (*c != '_' && space_length(c) == 0)
            characters[count++] = towlower(utf8_to_unicode((const unsigned char *)c));
        else if (count > 0 && characters[count - 1] != ' ')
            characters[count++] = ' ';
    }
    if (count > 0 && characters[count - 1] == ' ')
        characters[count - 1] = 0;
    return composed_text(characters);
}
