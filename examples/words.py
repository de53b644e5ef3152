"""The words that the example's titles and names are made of."""
from dataclasses import dataclass

UNIVERSITY = "Universidad Nacional del Ejemplo"
GIVEN_NAMES = ("Rosa", "Luis", "Carmen", "Jorge", "Milagros", "Víctor", "Yolanda", "Raúl",
               "Pilar", "César", "Flor", "Wilber", "Rocío", "Edwin", "Inés", "Hernán")
# None of these is a surname, so that no record can be taken for a real person's.
SURNAMES = ("Ejemplo", "Ficticio", "Muestra", "Supuesto", "Inventado", "Fulano", "Mengano",
            "Zutano", "Perengano", "Imaginario", "Simulado", "Hipotético")
PLACES = ("Cusco", "Puno", "Arequipa", "Piura", "Cajamarca", "Junín", "Ayacucho", "Loreto",
          "Áncash", "Huánuco", "Tacna", "San Martín", "Lambayeque", "Lima Norte", "Ucayali")


@dataclass(frozen=True)
class School:
    """A community. A title joins one of its causes to one of its effects."""
    name: str
    programme: str
    programme_code: str  # without its last digit, which is the level's
    ocde: str
    causes: tuple[str, ...]
    effects: tuple[str, ...]
    subjects: tuple[str, ...]


SCHOOLS = (
    School("Facultad de Ciencias Agrarias", "Agronomía", "81103", "4.01.06",
           ("abonos orgánicos", "riego por goteo", "heladas tempranas", "rotación de cultivos",
            "bioestimulantes foliares", "densidad de siembra"),
           ("rendimiento de quinua (Chenopodium quinoa)", "calidad de la papa nativa",
            "producción de café de altura", "sanidad del cacao", "cosecha de maíz morado"),
           ("Cultivos andinos", "Suelos", "Agricultura familiar", "Seguridad alimentaria")),
    School("Facultad de Ciencias de la Salud", "Salud Pública", "02107", "3.03.05",
           ("lactancia materna exclusiva", "acceso al agua segura", "visitas domiciliarias",
            "hábitos alimentarios", "teleconsulta", "cocinas mejoradas"),
           ("anemia en menores de cinco años", "desnutrición crónica infantil",
            "adherencia al control prenatal", "infecciones respiratorias agudas",
            "calidad de vida del adulto mayor"),
           ("Atención primaria", "Nutrición", "Salud rural", "Epidemiología")),
    School("Facultad de Educación", "Educación Primaria", "11209", "5.03.01",
           ("cuentos en quechua", "aprendizaje basado en proyectos", "juegos tradicionales",
            "acompañamiento familiar", "aulas virtuales", "retroalimentación formativa"),
           ("comprensión lectora en primaria", "resolución de problemas matemáticos",
            "convivencia escolar", "identidad cultural del estudiante", "deserción escolar"),
           ("Educación intercultural", "Didáctica", "Escuela rural", "Formación docente")),
    School("Facultad de Ingeniería", "Ingeniería Civil", "73201", "2.01.01",
           ("fibra de ichu", "ceniza de cascarilla de arroz", "plástico reciclado",
            "refuerzo con geomallas", "agregados de río", "curado a baja temperatura"),
           ("resistencia sísmica del adobe", "durabilidad del concreto",
            "estabilidad de caminos rurales", "confort térmico de viviendas altoandinas",
            "vida útil de pavimentos"),
           ("Materiales de construcción", "Vivienda", "Riesgo sísmico", "Infraestructura")),
    School("Facultad de Ciencias Económicas", "Economía", "31101", "5.02.01",
           ("microcrédito", "billeteras digitales", "canon minero", "turismo comunitario",
            "asociatividad", "caminos vecinales"),
           ("ingreso de los hogares rurales", "formalización de pequeñas empresas",
            "empleo juvenil", "pobreza monetaria", "exportación de fibra de alpaca"),
           ("Desarrollo regional", "Inclusión financiera", "Políticas públicas", "Empleo")),
)

TITLE_FORMS = (
    "{Cause} y {effect} en {place}, {year}",
    "{Cause} y su relación con {effect}: un estudio en {place}",
    "{Effect} según {cause} en tres distritos de {place}",
    "{Cause} como factor de {effect}, {place} {year}",
    "{Effect} y {cause}: evidencia de {place}",
)
ABSTRACT = ("Estudia la relación entre {cause} y {effect} en {place}, con una muestra de {size} "
            "casos observados durante {year}. Este registro es ficticio: pertenece al repositorio "
            "de ejemplo de Quipu y no describe ninguna investigación real.")
