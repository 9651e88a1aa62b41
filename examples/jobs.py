def load_job(name):
    return {"name": name, "attempts": 3}


def retries(job):
    return job.get("atempts", 0)


print(retries(load_job("backup")))
