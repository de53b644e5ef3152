#include "reports/indicators/corrections.h"
#include "reports/indicators/listing.h"

/* clang-format off */
#define ITEM {"item", "Ítem", "Item", LISTED_TEXT}
#define CRITERION {"criterion", "Criterio", "Criterion", LISTED_NUMBER}
#define PASSES {"passes", "Llega al 75 %", "Reaches 75%", LISTED_BOOLEAN}
#define TITLE_AND_LINK \
    {"title", "Título", "Title", LISTED_TEXT}, \
    {"url", "Enlace", "Link", LISTED_LINK}
#define ACCESS_COLUMNS \
    {"textual", "Textuales", "Textual", LISTED_NUMBER}, \
    {"open", "Abiertos", "Open", LISTED_NUMBER}, \
    {"embargoed", "Embargados", "Embargoed", LISTED_NUMBER}, \
    {"restricted", "Restringidos", "Restricted", LISTED_NUMBER}, \
    {"metadata_only", "Solo metadatos", "Metadata only", LISTED_NUMBER}, \
    {"unknown", "Acceso desconocido", "Access unknown", LISTED_NUMBER}, \
    {"unclassified", "Sin tipo", "No type", LISTED_NUMBER}, \
    {"share", "% abierto", "% open", LISTED_SHARE}
/* clang-format on */

static bool write_open_access(const struct report_request *request, struct error *err)
{
    static const struct listed_column columns[] = {
        {"as_of", "Fecha", "As of", LISTED_TEXT},
        ACCESS_COLUMNS,
        PASSES,
        {"needed", "Faltan abrir", "To open", LISTED_NUMBER},
        {"share_if_released", "% sin embargos vencidos", "% with overdue released", LISTED_SHARE},
        {0},
    };
    static const struct listing listing = {"open_access", "as_of", NULL, columns};
    return listing_write(&listing, request, err);
}

static bool write_open_access_by(const struct report_request *request, struct error *err)
{
    static const struct listed_column columns[] = {
        {"dimension", "Por", "By", LISTED_CODE},
        {"key", "Clave", "Key", LISTED_TEXT},
        {"name", "Nombre", "Name", LISTED_CODE},
        ACCESS_COLUMNS,
        {0},
    };
    static const struct listing listing = {"open_access_by", "dimension, key", NULL, columns};
    return listing_write(&listing, request, err);
}

static bool write_open_access_history(const struct report_request *request, struct error *err)
{
    static const struct listed_column columns[] = {
        {"day", "Día", "Day", LISTED_TEXT},
        ACCESS_COLUMNS,
        PASSES,
        {0},
    };
    static const struct listing listing = {"open_access_history", "day", "day", columns};
    return listing_write(&listing, request, err);
}

static bool write_open_access_projection(const struct report_request *request, struct error *err)
{
    static const struct listed_column columns[] = {
        {"month", "Mes", "Month", LISTED_TEXT},
        {"ending", "Embargos que terminan", "Embargoes ending", LISTED_NUMBER},
        {"textual", "Textuales", "Textual", LISTED_NUMBER},
        {"open", "Abiertos", "Open", LISTED_NUMBER},
        {"share", "% abierto", "% open", LISTED_SHARE},
        PASSES,
        {0},
    };
    static const struct listing listing = {"open_access_projection", "month", "month", columns};
    return listing_write(&listing, request, err);
}

static bool write_access_usage(const struct report_request *request, struct error *err)
{
    static const struct listed_column columns[] = {
        {"access", "Acceso", "Access", LISTED_CODE},
        {"items", "Ítems", "Items", LISTED_NUMBER},
        {"views", "Visitas", "Views", LISTED_NUMBER},
        {"downloads", "Descargas", "Downloads", LISTED_NUMBER},
        {"views_per_item", "Visitas por ítem", "Views per item", LISTED_NUMBER},
        {"downloads_per_item", "Descargas por ítem", "Downloads per item", LISTED_NUMBER},
        {0},
    };
    static const struct listing listing = {"access_usage", "items DESC, access", NULL, columns};
    return listing_write(&listing, request, err);
}

static bool write_embargo(const struct report_request *request, struct error *err)
{
    static const struct listed_column columns[] = {
        ITEM,
        {"embargo_end", "Fin del embargo", "Embargo end", LISTED_TEXT},
        {"status", "Estado", "Status", LISTED_CODE},
        {"months", "Meses", "Months", LISTED_NUMBER},
        {"term", "Plazo", "Term", LISTED_CODE},
        {"downloads_during", "Descargas durante", "Downloads during", LISTED_NUMBER},
        TITLE_AND_LINK,
        {0},
    };
    static const struct listing listing = {
        "embargo", "status <> 'overdue', status, embargo_end, item", "embargo_end", columns};
    return listing_write(&listing, request, err);
}

static bool write_embargo_effect(const struct report_request *request, struct error *err)
{
    static const struct listed_column columns[] = {
        ITEM,
        {"embargo_end", "Fin del embargo", "Embargo end", LISTED_TEXT},
        {"views_before", "Visitas antes", "Views before", LISTED_NUMBER},
        {"downloads_before", "Descargas antes", "Downloads before", LISTED_NUMBER},
        {"views_after", "Visitas después", "Views after", LISTED_NUMBER},
        {"downloads_after", "Descargas después", "Downloads after", LISTED_NUMBER},
        {"days_before", "Días con datos antes", "Days of data before", LISTED_NUMBER},
        {"days_after", "Días con datos después", "Days of data after", LISTED_NUMBER},
        {"days_to_first_download", "Días hasta la primera descarga", "Days to first download",
         LISTED_NUMBER},
        TITLE_AND_LINK,
        {0},
    };
    static const struct listing listing = {"embargo_effect", "embargo_end DESC, item",
                                           "embargo_end", columns};
    return listing_write(&listing, request, err);
}

static bool write_embargo_effect_summary(const struct report_request *request, struct error *err)
{
    static const struct listed_column columns[] = {
        {"cohort", "Grupo (por ítem y 30 días)", "Group (per item and 30 days)", LISTED_CODE},
        {"items", "Ítems", "Items", LISTED_NUMBER},
        {"views_before", "Visitas antes", "Views before", LISTED_NUMBER},
        {"downloads_before", "Descargas antes", "Downloads before", LISTED_NUMBER},
        {"views_after", "Visitas después", "Views after", LISTED_NUMBER},
        {"downloads_after", "Descargas después", "Downloads after", LISTED_NUMBER},
        {0},
    };
    static const struct listing listing = {"embargo_effect_summary", "cohort DESC", NULL, columns};
    return listing_write(&listing, request, err);
}

static bool write_checklist(const struct report_request *request, struct error *err)
{
    static const struct listed_column columns[] = {
        CRITERION,
        {"title", "Qué pide", "What it asks", LISTED_WORDING},
        {"result", "Resultado", "Result", LISTED_CODE},
        {"checked", "Revisados", "Checked", LISTED_NUMBER},
        {"failing", "No cumplen", "Failing", LISTED_NUMBER},
        {"evidence", "Evidencia", "Evidence", LISTED_WORDING},
        {0},
    };
    static const struct listing listing = {"checklist", "criterion", NULL, columns};
    return listing_write(&listing, request, err);
}

static bool write_evidence(const struct report_request *request, struct error *err)
{
    static const struct listed_column columns[] = {
        CRITERION,
        ITEM,
        TITLE_AND_LINK,
        {0},
    };
    static const struct listing listing = {"criterion_item", "criterion, item", NULL, columns};
    return listing_write(&listing, request, err);
}

static bool write_findings(const struct report_request *request, struct error *err)
{
    static const struct listed_column columns[] = {
        ITEM,
        TITLE_AND_LINK,
        CRITERION,
        {"field", "Campo", "Field", LISTED_TEXT},
        {"problem", "Problema", "Problem", LISTED_CODE},
        {"value", "Valor actual", "Current value", LISTED_TEXT},
        {"suggestion", "Valor sugerido", "Suggested value", LISTED_TEXT},
        {"advice", "Qué hacer", "What to do", LISTED_WORDING},
        {"severity", "Prioridad", "Priority", LISTED_CODE},
        {0},
    };
    static const struct listing listing = {"finding", "item, criterion, field, problem, value",
                                           NULL, columns};
    return listing_write(&listing, request, err);
}

const struct report indicator_reports[] = {
    {"open-access", "the share of textual items in open access", write_open_access},
    {"open-access-by", "that share by collection, type and year", write_open_access_by},
    {"open-access-history", "that share, day by day", write_open_access_history},
    {"open-access-projection", "that share by month, as embargoes end",
     write_open_access_projection},
    {"access-usage", "usage per item, by access level", write_access_usage},
    {"embargo", "every embargo, with its status and downloads", write_embargo},
    {"embargo-effect", "usage in the 90 days before and after each embargo ended",
     write_embargo_effect},
    {"embargo-effect-summary", "that usage per item and 30 days, beside items always open",
     write_embargo_effect_summary},
    {"checklist", "the guide's criteria, with results and evidence", write_checklist},
    {"evidence", "the items that support criteria 67 to 69", write_evidence},
    {"findings", "what is wrong in each record, and what to do", write_findings},
    {"corrections", "the safe suggestions, as a CSV for DSpace's batch import", corrections_write},
    {NULL, NULL, NULL},
};
