from exactrel.strategies import models as models
