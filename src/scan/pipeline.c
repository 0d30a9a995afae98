/* A step reads each of its sources in the order that suits what the steps before it have bound. */
#include "scan/pipeline.h"

#include "graph/dictionary.h"
#include "segment/adjacency.h"

typedef struct Check {
    TestKind kind;
    const int64 *value;
    const int64 *other;
    const IdList *list; /* NULL unless it is TEST_LISTED */
} Check;

/* Each array is by position in the order. A position of the prefix is fixed or listed. */
typedef struct Reader {
    Adjacency adjacency;
    ElementId source;
    int length;
    const int64 *fixed[MAX_WIDTH];
    const IdList *listed[MAX_WIDTH];
    int chosen[MAX_WIDTH];
    bool has_lists;
    IdList first_ids; /* what the first position lists if nothing binds it */
    int check_count;
    Check *checks; /* the tests that the prefix does not settle */
} Reader;

struct Step {
    int64 *registers;
    int filter; /* its number, or -1 */
    Reader *readers;
    Reader *end;
    Reader *reader; /* NULL before the first range */
};

/* A step's tests, and by column the first that can bind it. */
typedef struct Tests {
    int count;
    Check *checks;
    const Check *equal[SHAPE_COLUMNS];
    const Check *listed[SHAPE_COLUMNS];
    Bounds bounds;
} Tests;

void pipeline_open(Pipeline *pipeline, const ForeignScan *plan, StepFilter filter,
                   Snapshot snapshot)
{
    int step_count = list_length(list_nth(plan->fdw_private, PLAN_SHAPES));
    int operand_count = plan_operand_count(plan);

    *pipeline = (Pipeline){.filter = filter,
                           .operand_count = operand_count,
                           .registers =
                               palloc0(step_register(operand_count, step_count, 0) * sizeof(int64)),
                           .lists = palloc0(operand_count * sizeof(IdList)),
                           .plan = plan->fdw_private,
                           .view = palloc(sizeof(GraphView)),
                           .step_count = step_count};
    *pipeline->view = (GraphView){.snapshot = snapshot, .context = CurrentMemoryContext};
}

/* Takes the step's tests from the plan, from `*next` on. */
static void read_tests(const Pipeline *pipeline, int step, int *next, Tests *tests)
{
    const List *fields = list_nth(pipeline->plan, PLAN_TESTS);
    int first = step_register(pipeline->operand_count, step, 0);

    for (; *next < list_length(fields); *next += TEST_FIELDS) {
        int column = list_nth_int(fields, *next + TEST_REGISTER) - first;
        int other = list_nth_int(fields, *next + TEST_OTHER);
        TestKind kind = list_nth_int(fields, *next + TEST_KIND);
        bool is_list = kind == TEST_LISTED;

        if (column >= SHAPE_COLUMNS)
            return;

        Check *check = &tests->checks[tests->count++];
        const Check **binder = is_list ? &tests->listed[column] : &tests->equal[column];
        *check = (Check){kind, &pipeline->registers[first + column], &pipeline->registers[other],
                         is_list ? &pipeline->lists[other] : NULL};
        if (*binder == NULL &&
            other < (column == COLUMN_SOURCE ? pipeline->operand_count : first)) {
            *binder = check;
            *(is_list ? &tests->bounds.listed : &tests->bounds.equal) |= COLUMN_BIT(column);
        }
    }
}

static const Check *binder_of(const Tests *tests, ShapeColumn column)
{
    return tests->equal[column] != NULL ? tests->equal[column] : tests->listed[column];
}

static void open_reader(Reader *reader, GraphView *view, Source source, const Tests *tests)
{
    Access access = best_access(source, tests->bounds);
    const Check *settled[MAX_WIDTH + 1] = {binder_of(tests, COLUMN_SOURCE)};

    adjacency_open(&reader->adjacency, view, source.id, access.order);
    reader->source = source.id;
    reader->length = access.length;
    reader->has_lists = false;
    for (int i = 0; i < access.length; i++) {
        const Check *binder = settled[i + 1] = binder_of(tests, access.order->columns[i]);

        if (binder == NULL)
            reader->first_ids = adjacency_first_ids(&reader->adjacency);
        reader->listed[i] = binder != NULL ? binder->list : &reader->first_ids;
        reader->fixed[i] = reader->listed[i] == NULL ? binder->other : NULL;
        reader->has_lists |= reader->listed[i] != NULL;
    }
    reader->check_count = 0;
    reader->checks = NULL;
    for (const Check *check = tests->checks; check < tests->checks + tests->count; check++) {
        int at = 0;

        while (at <= access.length && settled[at] != check)
            at++;
        if (at <= access.length)
            continue;
        if (reader->checks == NULL)
            reader->checks = palloc(tests->count * sizeof(Check));
        reader->checks[reader->check_count++] = *check;
    }
}

static inline bool list_has(const IdList *list, int64 id)
{
    const int64 *ids = list->ids;
    int count = list->count;

    for (int half; (half = count / 2) > 0; count -= half)
        ids += ids[half] <= id ? half : 0;
    return count > 0 && *ids == id;
}

static void open_steps(Pipeline *pipeline)
{
    const List *kinds = list_nth(pipeline->plan, PLAN_SHAPES);
    Check *checks =
        palloc(list_length(list_nth(pipeline->plan, PLAN_TESTS)) / TEST_FIELDS * sizeof(Check));
    int next_test = 0;

    pipeline->steps = palloc0(pipeline->step_count * sizeof(Step));
    for (int i = 0; i < pipeline->step_count; i++) {
        Step *step = &pipeline->steps[i];
        Tests tests = {.checks = checks};
        int count;

        read_tests(pipeline, i, &next_test, &tests);

        const Check *binder = binder_of(&tests, COLUMN_SOURCE);
        IdList one = {.count = 1, .ids = binder ? unconstify(int64 *, binder->other) : NULL};
        const IdList *wanted = binder == NULL ? NULL : binder->list != NULL ? binder->list : &one;
        const Source *sources =
            view_sources(pipeline->view, &shapes[list_nth_int(kinds, i)], wanted, &count);

        step->registers = &pipeline->registers[step_register(pipeline->operand_count, i, 0)];
        step->filter = -1;
        step->end = step->readers = palloc(count * sizeof(Reader));
        for (int j = 0; j < count; j++) {
            source_require_select(sources[j], pipeline->user);
            open_reader(step->end++, pipeline->view, sources[j], &tests);
        }
    }

    const List *filtered = list_nth(pipeline->plan, PLAN_FILTERED);
    for (int i = 0; i < list_length(filtered); i++)
        pipeline->steps[list_nth_int(filtered, i)].filter = i;
}

void pipeline_start(Pipeline *pipeline)
{
    if (pipeline->steps == NULL) {
        MemoryContext caller = MemoryContextSwitchTo(pipeline->view->context);

        open_steps(pipeline);
        MemoryContextSwitchTo(caller);
    }
    pipeline->level = 0;
    pipeline->steps[0].reader = NULL;
}

/* False if a list is empty. */
static inline bool choose_first_range(Reader *reader)
{
    int64 *prefix = reader->adjacency.tuple.ids;

    for (int i = 0; i < reader->length; i++) {
        if (reader->fixed[i] != NULL) {
            prefix[i] = *reader->fixed[i];
            continue;
        }
        if (reader->listed[i]->count == 0)
            return false;
        reader->chosen[i] = 0;
        prefix[i] = reader->listed[i]->ids[0];
    }
    return true;
}

static inline bool choose_next_range(Reader *reader)
{
    for (int i = reader->length - 1; i >= 0; i--) {
        const IdList *list = reader->listed[i];

        if (list == NULL)
            continue;
        if (++reader->chosen[i] == list->count)
            reader->chosen[i] = 0;
        reader->adjacency.tuple.ids[i] = list->ids[reader->chosen[i]];
        if (reader->chosen[i] > 0)
            return true;
    }
    return false;
}

static inline bool start_next_range(Step *step)
{
    Reader *reader = step->reader;

    if (reader == NULL || !reader->has_lists || !choose_next_range(reader)) {
        reader = reader == NULL ? step->readers : reader + 1;
        while (reader < step->end && !choose_first_range(reader))
            reader++;
        if (reader == step->end)
            return false;
        step->reader = reader;
        step->registers[COLUMN_SOURCE] = reader->source;
    }
    adjacency_start(&reader->adjacency, reader->length);
    return true;
}

static inline bool passes(const Reader *reader)
{
    for (int i = 0; i < reader->check_count; i++) {
        const Check *check = &reader->checks[i];

        if (check->kind == TEST_LISTED  ? !list_has(check->list, *check->value)
            : check->kind == TEST_EQUAL ? *check->value != *check->other
                                        : term_id_kind(*check->value) == TERM_LITERAL)
            return false;
    }
    return true;
}

static inline bool step_next(Pipeline *pipeline, Step *step)
{
    for (;;) {
        Reader *reader = step->reader;
        const IdTuple *tuple = reader != NULL ? adjacency_next(&reader->adjacency) : NULL;

        CHECK_FOR_INTERRUPTS();
        if (tuple == NULL) {
            if (!start_next_range(step))
                return false;
            continue;
        }
        tuple_by_column(tuple, reader->adjacency.order, step->registers);
        step->registers[COLUMN_INFERRED] = tuple->is_inferred;
        if (passes(reader) && (step->filter < 0 || pipeline->filter(pipeline, step->filter)))
            return true;
    }
}

bool pipeline_next(Pipeline *pipeline)
{
    int level = pipeline->level;

    while (level >= 0) {
        if (!step_next(pipeline, &pipeline->steps[level]))
            level--;
        else if (level + 1 < pipeline->step_count)
            pipeline->steps[++level].reader = NULL;
        else
            break;
    }
    pipeline->level = level;
    return level >= 0;
}

void pipeline_close(Pipeline *pipeline)
{
    for (int i = 0; pipeline->steps != NULL && i < pipeline->step_count; i++) {
        for (Reader *reader = pipeline->steps[i].readers; reader < pipeline->steps[i].end; reader++)
            adjacency_close(&reader->adjacency);
    }
}
