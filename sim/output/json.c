#include "sim/output/json.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "model/base/text.h"

enum { RESULT_SCHEMA = 1 };

json_t *text_to_json(const char *text) {
    json_t *json = text != NULL ? json_string(text) : json_null();
    if (json == NULL) {
        /* A file name need not be UTF-8, but JSON must be. */
        char *ascii = alloc_string(text != NULL ? text : "");
        for (char *at = ascii; *at != '\0'; at++) {
            if ((unsigned char)*at >= 0x80) {
                *at = '?';
            }
        }
        json = json_string(ascii);
        free(ascii);
    }
    return json;
}

static json_t *value_to_json(const Field *field, int role, FieldValue value) {
    if (!field_is_known(field, value) && !(role & KEY_ANY_COUNT)) {
        return role & KEY_IF_KNOWN ? NULL : json_null();
    }
    if (field->type == FIELD_FLAG && role & KEY_IF_KNOWN) {
        return value.count ? json_true() : NULL;
    }
    if (field->type == FIELD_FLAG || role & KEY_BOOLEAN) {
        return json_boolean(value.count);
    }
    if (field->type < FIELD_CHOICE) {
        /* Jansson's integers are signed; past them a real is nearer the truth than a wrap. */
        return value.count <= INT64_MAX ? json_integer((json_int_t)value.count)
                                        : json_real((double)value.count);
    }
    if (field->type == FIELD_REAL) {
        return isfinite(value.real) ? json_real(value.real) : json_null();
    }
    return text_to_json(field->type == FIELD_TEXT ? value.text : field_format(field, value).text);
}

/* Takes over the value. */
static void put(json_t *object, char *key, json_t *value) {
    char *dot = strchr(key, '.');
    if (dot != NULL) {
        *dot = '\0';
        if (json_object_get(object, key) == NULL) {
            json_object_set_new(object, key, json_object());
        }
        put(json_object_get(object, key), dot + 1, value);
    } else if (value != NULL) {
        json_object_set_new(object, key, value);
    }
}

static json_t *list_to_json(Rows rows) {
    json_t *array = rows_to_json(rows);
    const Field *first = rows.keys->table->fields;
    for (size_t i = 0; i < rows.count; i++) {
        if (!field_is_known(first, field_get(first, rows_at(rows, i)))) {
            json_array_set_new(array, i, json_null());
        }
    }
    return array;
}

json_t *row_to_json(const KeySet *keys, const void *row) {
    json_t *object = json_object();
    for (const KeySet *at = keys; at->table != NULL || at->list != NULL; at++) {
        const void *record = (const char *)row + at->offset;
        if (at->list != NULL) {
            json_object_set_new(object, at->list, list_to_json(*(const Rows *)record));
        }
        for (size_t i = 0; at->table != NULL && i < at->table->count; i++) {
            const Field *field = &at->table->fields[i];
            if (at->has == NULL || at->has(field, record)) {
                /* A setting's role means something else. */
                int role = at->table == &all_design_options ? 0 : field->role;
                FieldText key = field_key(field);
                put(object, key.text, value_to_json(field, role, field_get(field, record)));
            }
        }
    }
    return object;
}

json_t *rows_to_json(Rows rows) {
    json_t *array = json_array();
    for (size_t i = 0; i < rows.count; i++) {
        json_array_append_new(array, row_to_json(rows.keys, rows_at(rows, i)));
    }
    return array;
}

json_t *result_to_json(const Result *result) {
    return row_to_json(result_keys, result);
}

char *result_to_line(const Result *result) {
    json_t *object = result_to_json(result);
    char *line = json_dumps(object, JSON_COMPACT);
    json_decref(object);
    return line;
}

void rows_write_json(FILE *file, Rows rows, json_t *extra) {
    json_t *document = json_pack("{si so}", "schema", RESULT_SCHEMA, "results", rows_to_json(rows));
    json_object_update(document, extra);
    json_dumpf(document, file, JSON_INDENT(2) | JSON_REAL_PRECISION(RESULT_DIGITS));
    fputc('\n', file);
    json_decref(document);
}

static const json_t *find(const json_t *object, const Field *field) {
    FieldText key = field_key(field);
    for (char *rest = key.text; rest != NULL;) {
        object = json_object_get(object, strsep(&rest, "."));
    }
    return object;
}

static bool value_from_json(const Field *field, const json_t *json, FieldValue *value) {
    double number = json_number_value(json);
    const char *text = json_string_value(json);
    if (field->type == FIELD_FLAG || field->role & KEY_BOOLEAN) {
        value->count = json_is_true(json);
        return json_is_boolean(json);
    }
    if (field->type < FIELD_CHOICE) {
        double limit = field->size == sizeof(uint32_t) ? UINT32_MAX : 0x1p64;
        if (!json_is_number(json) || number < 0 || number > limit || number != floor(number)) {
            return false;
        }
        value->count = json_is_integer(json) ? (uint64_t)json_integer_value(json)
                       : number < 0x1p64     ? (uint64_t)number
                                             : UINT64_MAX;
        return true;
    }
    if (field->type == FIELD_REAL) {
        value->real = number;
        return json_is_number(json);
    }
    if (text != NULL && field->type == FIELD_TEXT) {
        value->text = text_intern(text);
        return true;
    }
    return text != NULL && field_parse(field, text, value, &(Error){0});
}

bool record_from_json(const FieldTable *table, const json_t *object, void *record, Error *error) {
    for (const Field *field = table->fields; field < table->fields + table->count; field++) {
        const json_t *json = find(object, field);
        FieldValue value = field_default(field);
        if (json != NULL && !json_is_null(json) && !value_from_json(field, json, &value)) {
            return FAIL(error, STATUS_INPUT, "the key %s has a value that it cannot take",
                        field_key(field).text);
        }
        field_set(field, record, value);
    }
    return json_is_object(object) || FAIL(error, STATUS_INPUT, "a row is not a JSON object");
}

bool result_from_json(const json_t *object, Result *result, Error *error) {
    *result = result_blank();
    for (size_t i = 0; i < result_fields.count; i++) {
        const Field *field = &result_fields.fields[i];
        if (!(field->role & KEY_IF_KNOWN) && find(object, field) != NULL) {
            result->parts |= (unsigned)field->role & ~(unsigned)(KEY_NEXT_BIT - 1);
        }
    }
    result->design.engine = result->parts & PART_MMU ? ENGINE_RUN : ENGINE_FAULTS;
    return record_from_json(&result_fields, object, result, error);
}
