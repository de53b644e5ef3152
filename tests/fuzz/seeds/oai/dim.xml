<?xml version="1.0" encoding="ISO-8859-2"?><dim><field mdschema="dc" element="identifier" qualifier="uri" lang="es" authority="1">https://hdl.handle.net/1/2&#11;</field></dim>
