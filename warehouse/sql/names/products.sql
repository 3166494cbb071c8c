-- The makers' own product lists, as the build has matched them.

-- One row per line of a maker's product list, with the size of the ETA that it is, or why it is none.
CREATE TABLE history.products (
    manufacturer VARCHAR, -- The maker.
    article_number VARCHAR, -- The maker's article number.
    name VARCHAR, -- The maker's name for the product.
    gtin VARCHAR, -- Its GTIN (EAN), if the check digit is right.
    width_mm DOUBLE, -- Inner width B: the ETA's if it is matched, else as listed.
    height_mm DOUBLE, -- Height H: the ETA's if it is matched, else as listed.
    status VARCHAR, -- matched; outside (the ETA has no such size); ambiguous (it has several); unreadable.
    reason VARCHAR, -- Why it is not matched, or what else is wrong with the line.
    hanger_id INTEGER, -- The row_id of its range or size in hangers; NULL unless it is matched.
    source VARCHAR, -- The file and line.
    doc_id VARCHAR, -- The issue that it was held against.
    product_id INTEGER -- Number of the row, in the order of the lists.
);
