/* The SQL-callable functions that load RDF: from a value, a server file or a large object. */
#include "graph/load.h"

#include <sys/stat.h>

#include "catalog/pg_authid.h"
#include "mb/pg_wchar.h"
#include "storage/fd.h"
#include "utils/acl.h"
#include "utils/fmgrprotos.h"
#include "utils/memutils.h"

PG_FUNCTION_INFO_V1(ontodb_load_text);
PG_FUNCTION_INFO_V1(ontodb_load_bytes);
PG_FUNCTION_INFO_V1(ontodb_load_file);
PG_FUNCTION_INFO_V1(ontodb_load_large_object);

typedef struct ValueStream {
    ByteStream stream;
    const char *at;
    size_t left;
} ValueStream;

typedef struct FileStream {
    ByteStream stream;
    const char *path;
    FILE *file;
} FileStream;

typedef struct ObjectStream {
    ByteStream stream;
    Oid object;
    int64 offset;
} ObjectStream;

static void require_document(FunctionCallInfo fcinfo)
{
    if (PG_ARGISNULL(0))
        ereport(ERROR, errcode(ERRCODE_NULL_VALUE_NOT_ALLOWED),
                errmsg("the document to load is null"));
}

static const char *optional_text(FunctionCallInfo fcinfo, int number)
{
    return PG_ARGISNULL(number) ? NULL : text_to_cstring(PG_GETARG_TEXT_PP(number));
}

static int64 load(FunctionCallInfo fcinfo, ByteStream *stream)
{
    return load_document(stream, optional_text(fcinfo, 1), optional_text(fcinfo, 2),
                         optional_text(fcinfo, 3));
}

static size_t read_value(ByteStream *stream, char *into, size_t wanted)
{
    ValueStream *value = (ValueStream *)stream;
    size_t count = Min(wanted, value->left);

    memcpy(into, value->at, count);
    value->at += count;
    value->left -= count;
    return count;
}

static int64 load_value(FunctionCallInfo fcinfo, bool is_utf8)
{
    require_document(fcinfo);

    const bytea *content = PG_GETARG_BYTEA_PP(0);
    ValueStream value = {{read_value, is_utf8}, VARDATA_ANY(content), VARSIZE_ANY_EXHDR(content)};
    return load(fcinfo, &value.stream);
}

Datum ontodb_load_text(PG_FUNCTION_ARGS)
{
    PG_RETURN_INT64(load_value(fcinfo, GetDatabaseEncoding() == PG_UTF8));
}

Datum ontodb_load_bytes(PG_FUNCTION_ARGS)
{
    PG_RETURN_INT64(load_value(fcinfo, false));
}

static size_t read_file(ByteStream *stream, char *into, size_t wanted)
{
    FileStream *file = (FileStream *)stream;
    size_t count = fread(into, 1, wanted, file->file);

    if (ferror(file->file))
        ereport(ERROR, errcode_for_file_access(),
                errmsg("could not read file \"%s\": %m", file->path));
    return count;
}

/* Waiting on a pipe or a device could not be cancelled. */
static FILE *open_regular_file(const char *path)
{
    struct stat status;

    if (stat(path, &status) == 0 && !S_ISREG(status.st_mode))
        ereport(ERROR, errcode(ERRCODE_WRONG_OBJECT_TYPE),
                errmsg("\"%s\" is not a regular file", path));

    FILE *file = AllocateFile(path, PG_BINARY_R);
    if (file == NULL)
        ereport(ERROR, errcode_for_file_access(), errmsg("could not open file \"%s\": %m", path),
                errhint("The server reads the file. To send one from the client, use "
                        "ontodb.load() or ontodb.load_large_object()."));
    return file;
}

Datum ontodb_load_file(PG_FUNCTION_ARGS)
{
    if (!has_privs_of_role(GetUserId(), ROLE_PG_READ_SERVER_FILES))
        ereport(ERROR, errcode(ERRCODE_INSUFFICIENT_PRIVILEGE),
                errmsg("permission denied to load a server file"),
                errdetail("It needs the privileges of the role pg_read_server_files."),
                errhint("Use ontodb.load() or ontodb.load_large_object()."));
    require_document(fcinfo);

    const char *path = optional_text(fcinfo, 0);
    FileStream file = {{read_file, false}, path, open_regular_file(path)};
    int64 added = load(fcinfo, &file.stream);

    FreeFile(file.file);
    PG_RETURN_INT64(added);
}

/* As lo_get(), which checks the caller's privilege. It leaves memory behind. */
static size_t read_object(ByteStream *stream, char *into, size_t wanted)
{
    ObjectStream *object = (ObjectStream *)stream;
    MemoryContext scratch =
        AllocSetContextCreate(CurrentMemoryContext, "ontodb chunk", ALLOCSET_DEFAULT_SIZES);
    MemoryContext caller = MemoryContextSwitchTo(scratch);
    const bytea *chunk = DatumGetByteaPP(
        DirectFunctionCall3(be_lo_get_fragment, ObjectIdGetDatum(object->object),
                            Int64GetDatum(object->offset), Int32GetDatum((int32)wanted)));
    size_t count = VARSIZE_ANY_EXHDR(chunk);

    memcpy(into, VARDATA_ANY(chunk), count);
    object->offset += (int64)count;
    MemoryContextSwitchTo(caller);
    MemoryContextDelete(scratch);
    return count;
}

Datum ontodb_load_large_object(PG_FUNCTION_ARGS)
{
    require_document(fcinfo);

    ObjectStream object = {{read_object, false}, PG_GETARG_OID(0), 0};
    PG_RETURN_INT64(load(fcinfo, &object.stream));
}
